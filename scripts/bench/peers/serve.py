"""Runs one peer for scripts/bench/peers.js: a JSON request per line in, a JSON reply per line out.

Usage: serve.py MODULE [ARGUMENT...], where MODULE has a class `Peer` with a method per case that returns a `Job`.
"""

import json
import os
import sys
from importlib import import_module
from time import perf_counter

import numpy as np
from job import Job

# Short runs are timed in groups of this many seconds, as in timing.js.
GROUP = 1e-3


def best_milliseconds(job: Job, duration: float) -> float:
    """The shortest of as many runs as fill `duration` milliseconds, and at least one."""
    times: list[float] = []
    deadline = perf_counter() + duration / 1000
    while not times or perf_counter() < deadline:
        start, runs, elapsed = perf_counter(), 0, 0.0
        while elapsed < GROUP:
            job.run()
            runs, elapsed = runs + 1, perf_counter() - start
        times.append(elapsed / runs)
    return 1000 * min(times)


def save_result(job: Job, output: str, slow: float) -> float:
    """Returns the milliseconds of the first run, which is the only one if they exceed `slow`."""
    first = best_milliseconds(job, 0)
    if first <= slow:
        # The result of a second run shows that a run leaves its input fit for the next.
        job.run()
    np.ascontiguousarray(job.result()).tofile(output)
    return first


def main() -> None:
    # Some peers print from C, which must not end up among the replies.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

    peer = import_module(sys.argv[1]).Peer(*sys.argv[2:])
    for line in sys.stdin:
        match json.loads(line):
            case {"command": "describe"}:
                reply = peer.description
            case {"command": "prepare", "name": name, "lmax": lmax, "inputs": inputs, "output": output, "slow": slow}:
                job = getattr(peer, name)(lmax, *map(np.fromfile, inputs)) if hasattr(peer, name) else None
                reply = job and save_result(job, output, slow)
            case {"command": "time", "duration": duration}:
                reply = best_milliseconds(job, duration)
            case request:
                raise ValueError(f"Unknown request: {request}")
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
