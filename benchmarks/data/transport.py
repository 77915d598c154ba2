"""Prepares the taxi and metro counts from the MATLAB files of xinychen/transdim."""

from pathlib import Path

import numpy as np

from .layout import Files, npy
from .sources import SourceError, reading, require_counts, require_shape


def nyc_taxi(source: Path) -> Files:
    """The publisher's axes are pick-up zone, drop-off zone and hour."""
    trips = _read_tensor(source / "datasets" / "NYC-data-set" / "tensor.mat", 30, 30, None)
    return {"nyc-taxi.npy": npy(trips.transpose(2, 0, 1))}


def hangzhou_metro(source: Path) -> Files:
    """The publisher's axes are station, day and ten minutes, of which a day has 108 and a slab has 6."""
    passengers = _read_tensor(source / "datasets" / "Hangzhou-data-set" / "tensor.mat", 80, None, 108)
    return {"hangzhou-metro.npy": npy(passengers.reshape(80, -1, 6).transpose(1, 0, 2))}


def _read_tensor(path: Path, *shape: int | None) -> np.ndarray:
    with reading(path, "a MATLAB file"), path.open("rb") as file:
        # SciPy is imported here so that the other data sets do not need it.
        from scipy.io import loadmat

        variables = loadmat(file)
    if "tensor" not in variables:
        raise SourceError(path, "has no variable named tensor")
    return require_counts(path, require_shape(path, variables["tensor"], *shape))
