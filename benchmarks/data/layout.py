"""Encodes data sets in the layout that the benchmarks read, which docs/accuracy.md describes."""

import gzip
import io
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

# A data set is the uncompressed content of each of its files, by the path under DATA_DIR.
Files = dict[str, bytes]
Graph = list[tuple[str, str, int]]


@dataclass(frozen=True)
class Incident:
    """The slabs from first to last, both included, and the guilty cells where they are known."""

    first: int
    last: int
    cells: Sequence[int] = ()


@dataclass(frozen=True)
class Stream:
    name: str
    slabs: np.ndarray | list[Graph]
    every: str
    score_from: int
    incidents: list[Incident]


def runs(flags: np.ndarray) -> list[tuple[int, int]]:
    """Returns the first and last index of each run of true flags."""
    changes = np.flatnonzero(np.diff(flags.astype(bool), prepend=False, append=False)).tolist()
    return [(first, end - 1) for first, end in zip(changes[::2], changes[1::2])]


def npy(array: np.ndarray) -> bytes:
    buffer = io.BytesIO()
    np.save(buffer, np.ascontiguousarray(array))
    return buffer.getvalue()


def table(header: str, rows: Iterable[Sequence[object]]) -> bytes:
    return "".join(f"{line}\n" for line in [header, *(",".join(map(str, row)) for row in rows)]).encode()


def spaced(cells: Iterable[int]) -> str:
    return " ".join(map(str, cells))


def family(name: str, streams: Iterable[Stream]) -> Files:
    files: Files = {}
    listing = []
    for stream in streams:
        if isinstance(stream.slabs, np.ndarray):
            file, content = f"{stream.name}.npy.gz", npy(stream.slabs.astype(np.float32))
        else:
            lines = (json.dumps({"cells": graph}, separators=(",", ":")) + "\n" for graph in stream.slabs)
            file, content = f"{stream.name}.jsonl.gz", "".join(lines).encode()
        labels = ((incident.first, incident.last, spaced(incident.cells)) for incident in stream.incidents)
        files[f"real/{name}/{file}"] = content
        files[f"real/{name}/{stream.name}.labels.csv"] = table("from_seq,to_seq,cells", labels)
        listing.append((stream.name, file, stream.every, stream.score_from))
    files[f"real/{name}/streams.csv"] = table("name,file,every,score_from", listing)
    return files


def write(files: Files, folder: Path) -> None:
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(gzip.compress(content, compresslevel=1, mtime=0) if name.endswith(".gz") else content)
