"""Makes the catalogue of published models, and the list of its names, from the pinned pyshtools."""

import inspect
import json
import re
from pathlib import Path

from pyshtools_datasets import KINDS, Dataset, Request, datasets

ROOT = Path(__file__).parents[2]
MAX_DEGREE = 10800
NORMALIZATIONS = {"4pi": "4pi", "schmidt": "schmidt", "unnorm": "unnormalized"}
# Any other argument of pyshtools' readers could change the numbers, and so stops the script.
UNDERSTOOD = {"csphase", "encoding", "epoch", "errors", "file_units", "format", "gm", "gm_index", "header", "header2"}
UNDERSTOOD |= {"header_units", "lmax", "name", "normalization", "omega", "r0", "r0_index", "skip", "units", "year"}

# What pyshtools does to five models after reading them. test/fixtures/catalogue.json holds its results.
CORRECTIONS = {
    "mars-ggmro95a": {"radius": {"column": 0, "factor": 1e3}},
    "mercury-gtmes150": {"scale": 1e3},
    "moon-gltm2b": {"offset": 1738e3},
    "venus-shtjv360a01": {"scale": {"column": 1, "factor": 1e3}},
    "venus-shtjv360a02": {"scale": {"column": 1, "factor": 1e3}, "hasUnitMean": True},
}
CITATIONS = {
    # pyshtools has none.
    "mercury-gtmes150": [],
    # pyshtools cites the generation before. This is from the package ppigrf.
    "igrf13": [
        (
            "Alken, P., Thébault, E., Beggan, C. D., et al. (2021). International Geomagnetic Reference Field: the "
            "thirteenth generation, Earth, Planets and Space, 73, 49, doi:10.1186/s40623-020-01288-x."
        )
    ],
}


def citations(dataset: Dataset) -> list[str]:
    if dataset.name in CITATIONS:
        return CITATIONS[dataset.name]
    _, text = re.split(r"References?\n-+\n", inspect.getdoc(dataset.function))
    return [" ".join(entry.removeprefix(f"{dataset.title}:").split()) for entry in re.split(r"\n(?=\S)", text.strip())]


def files(dataset: Dataset, request: Request) -> list[dict]:
    found = []
    for address, sha256 in request.files.items():
        # Where Zenodo serves the files of a record, as pooch resolves it.
        url = re.sub(r"^doi:10\.5281/zenodo\.(\d+)/(.*)", r"https://zenodo.org/records/\1/files/\2?download=1", address)
        name = url.split("?")[0].split("/")[-1]
        if name.endswith(".cgi"):
            name = f"{dataset.title}.txt"
        lmax = dataset.default_lmax if len(request.files) == 1 else int(re.findall(r"\d+", name)[-1])
        assert re.fullmatch(r"[\w.-]+", name) and re.fullmatch("[0-9a-f]{64}", sha256) and "://" in url, url
        found.append({"lmax": lmax, "fileName": name, "url": url, "sha256": sha256})
    return sorted((file for file in found if file["lmax"] <= MAX_DEGREE), key=lambda file: file["lmax"])


def layout(dataset: Dataset, request: Request) -> dict:
    arguments, kind = request.arguments, request.kind
    is_corrected = not re.search(r"return _SH\w+\.from_file", inspect.getsource(dataset.function))
    assert arguments.keys() <= UNDERSTOOD and is_corrected == (dataset.name in CORRECTIONS), dataset.name
    file_format = arguments.get("format", "shtools")
    if file_format not in ("shtools", "dov"):
        return {"format": file_format}
    has_header = bool(arguments.get("header", kind != "shape"))
    metres = 1e3 if arguments.get("header_units") == "km" else 1
    radius = arguments.get("r0") or {"column": arguments.get("r0_index", 0), "factor": metres}
    gm = arguments.get("gm") or {"column": arguments.get("gm_index", 1), "factor": metres**3}
    facts = {
        "format": file_format,
        "skipLines": arguments.get("skip"),
        "headerLines": has_header + arguments.get("header2", False),
        "normalization": NORMALIZATIONS[arguments.get("normalization", "schmidt" if kind == "magnetic" else "4pi")],
        "condonShortley": arguments.get("csphase") == -1,
        "hasSigmas": arguments.get("errors"),
        "radius": kind != "shape" and radius,
        "gm": kind == "gravity" and gm,
        "scale": arguments.get("file_units") == "T" and 1e9,
    }
    return {key: value for key, value in facts.items() if value} | CORRECTIONS.get(dataset.name, {})


def entry(dataset: Dataset) -> dict:
    request = dataset.request()
    omega = request.arguments.get("omega")
    return {
        "name": dataset.name,
        "title": dataset.title,
        "kind": request.kind,
        "body": dataset.body,
        **({} if omega is None else {"angularVelocity": float(omega)}),
        "citations": citations(dataset),
        "files": files(dataset, request),
        "layout": layout(dataset, request),
    }


def main() -> None:
    entries = sorted(map(entry, datasets()), key=lambda one: (one["body"], one["kind"], one["name"]))
    for names in ([one["name"] for one in entries], [file["fileName"] for one in entries for file in one["files"]]):
        assert len({name.lower() for name in names}) == len(names), "Two names are alike."
    (ROOT / "data/catalogue.json").write_text(json.dumps(entries, ensure_ascii=False, indent=2), encoding="utf-8")
    by_kind = {kind: [one["name"] for one in entries if one["kind"] == kind] for kind in KINDS.values()}
    (ROOT / "src/datasets/published-names.ts").write_text(
        "// Made by scripts/data/catalogue.py.\n\n"
        "/** The names of the models that are downloaded, by kind. */\n"
        f"export const PUBLISHED_NAMES = {json.dumps(by_kind)} as const;\n"
    )


if __name__ == "__main__":
    main()
