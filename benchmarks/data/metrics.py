"""Prepares the three families of metrics, whose publishers give a training part and a labelled test part."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .layout import Files, Incident, Stream, family, runs
from .pickles import read_pickled_array
from .sources import SourceError, read_table, reading, require_shape

SERVERS = ("omi-1", "omi-3", "omi-5", "omi-7", "omi-9", "omi-11")
MACHINES = ("machine-1-2", "machine-1-6", "machine-2-1", "machine-2-7", "machine-3-2", "machine-3-4")
SERVICES = range(10)
PARTS = ("train", "test", "test_label")


@dataclass(frozen=True)
class Format:
    """How a family's files are read, and how many rows from the end of the training part are kept."""

    read: Callable[[Path], np.ndarray]
    metrics: int
    every: str
    training_rows: int


def servers(source: Path) -> Files:
    form, data = Format(read_pickled_array, 19, "5m", 8640), source / "data"
    streams = []
    for name in SERVERS:
        parts = [data / "processed" / f"{name}_{part}.pkl" for part in PARTS]
        streams.append(_stream(name, form, parts, data / "interpretation_label" / f"{name}.txt"))
    return family("servers", streams)


def machines(source: Path) -> Files:
    form, data = Format(read_table, 38, "1m", 7 * 24 * 60), source / "ServerMachineDataset"
    streams = []
    for name in MACHINES:
        parts = [data / part / f"{name}.txt" for part in PARTS]
        streams.append(_stream(name, form, parts, data / "interpretation_label" / f"{name}.txt"))
    return family("machines", streams)


def services(source: Path) -> Files:
    form, data = Format(read_table, 19, "5m", 5760), source / "dataset" / "Dataset2"
    streams = []
    for number in SERVICES:
        streams.append(_stream(f"service-{number}", form, [data / part / f"service{number}.csv" for part in PARTS]))
    return family("services", streams)


def _stream(name: str, form: Format, parts: Sequence[Path], causes_path: Path | None = None) -> Stream:
    """Joins the two parts. An incident is a run of labelled rows, with the cells of the causes that overlap it."""
    train_path, test_path, label_path = parts
    train = require_shape(train_path, form.read(train_path), None, form.metrics)[-form.training_rows :]
    test = require_shape(test_path, form.read(test_path), None, form.metrics)
    flags = require_shape(label_path, form.read(label_path).ravel(), len(test))
    if not np.isin(flags, (0, 1)).all():
        raise SourceError(label_path, "must hold only 0 and 1")
    causes = _read_causes(causes_path, form.metrics) if causes_path else []
    incidents = []
    for first, last in runs(flags):
        cells = {cell for cause in causes if cause.first <= last and first <= cause.last for cell in cause.cells}
        incidents.append(Incident(len(train) + first, len(train) + last, sorted(cells)))
    return Stream(name, np.concatenate([train, test]), form.every, len(train), incidents)


def _read_causes(path: Path, metrics: int) -> list[Incident]:
    """Reads lines such as 760-765:4,5,7, which give rows of the test part and metrics numbered from 1."""
    causes = []
    with reading(path, "lines of the form FIRST-LAST:METRIC,METRIC"):
        for line in path.read_text().split():
            rows, numbers = line.split(":")
            first, last = map(int, rows.split("-"))
            cells = [int(number) - 1 for number in numbers.split(",") if number]
            if not all(0 <= cell < metrics for cell in cells):
                raise SourceError(path, f"the line {line} names a metric that is not from 1 to {metrics}")
            causes.append(Incident(first, last, cells))
    return causes
