"""pyshtools' datasets, with downloading replaced, so that calling one tells where its file is and how it is read."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from types import ModuleType
from unittest.mock import MagicMock, patch

import pyshtools.datasets

KINDS = {"_SHGravCoeffs": "gravity", "_SHMagCoeffs": "magnetic", "_SHCoeffs": "shape"}
# pyshtools gives no unit for these shapes.
LEFT_OUT = {"psyche-shepard2017-shape", "psyche-shepard2021-shape"}


@dataclass
class Request:
    """What a dataset asks for: the SHA-256 by address, and the kind and arguments of its reader."""

    files: dict[str, str] = field(default_factory=dict)
    kind: str = ""
    arguments: dict = field(default_factory=dict)


@dataclass
class Dataset:
    name: str
    title: str
    body: str
    module: ModuleType
    function: Callable

    @property
    def default_lmax(self) -> int:
        return inspect.signature(self.function).parameters["lmax"].default

    def call(self, lmax: int, path: str, request: Request, stubs: dict | None = None) -> object:
        """Calls the dataset as if it had downloaded `path`."""

        def retrieve(url: str, known_hash: str, processor: object = None, **_: object) -> str | list[str]:
            request.files[url] = known_hash.removeprefix("sha256:")
            return [path] if type(processor).__name__ == "Unzip" else path

        def create(base_url: str, registry: dict[str, str], **_: object) -> None:
            for name, known_hash in registry.items():
                retrieve(f"{base_url}/{name}", known_hash)

        replacements = {"_retrieve": retrieve, "_create": create, "_choose_sh_model": lambda **_: (path, lmax)}
        with ExitStack() as stack:
            stack.enter_context(patch("socket.socket", side_effect=RuntimeError("Nothing is to be downloaded.")))
            stack.enter_context(patch.dict(vars(self.module), replacements | (stubs or {})))
            return self.function(lmax=lmax)

    def request(self) -> Request:
        """The files of the default degree and of the highest."""
        request = Request()

        def reader(kind: str) -> MagicMock:
            def from_file(_: str, **arguments: object) -> MagicMock:
                request.kind, request.arguments = kind, arguments
                return MagicMock()

            return MagicMock(from_file=from_file)

        for lmax in (-1, self.default_lmax):
            self.call(lmax, "", request, {name: reader(kind) for name, kind in KINDS.items()})
        return request


def datasets() -> Iterator[Dataset]:
    for found in pkgutil.walk_packages(pyshtools.datasets.__path__, "pyshtools.datasets."):
        module = importlib.import_module(found.name)
        body, *groups = found.name.split(".")[2:]
        for title, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ != found.name or title.startswith("_"):
                continue
            # The Earth's models are known by their names alone.
            full_title = " ".join([*groups, title]) if body == "Earth" else title
            name = full_title if body == "Earth" else f"{body} {title}"
            name = name.lower().replace("_", "-").replace(" ", "-").replace("igrf-", "igrf")
            if name not in LEFT_OUT:
                yield Dataset(name, full_title, body.lower(), module, function)
