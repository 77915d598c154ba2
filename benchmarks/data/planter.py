"""Adds synthetic incidents to a stream of count matrices, as docs/accuracy.md describes under "Data".

The order of the random draws fixes which incidents a seed gives, so changing it changes the published figures.
"""

from pathlib import Path

import numpy as np
from numpy.random import Generator

from .layout import Files, npy, spaced, table
from .sources import SourceError, reading, require_counts, require_shape

FIRST_SEQ = 150
QUIET_QUANTILE = 0.3
SHARE = 0.06
MIN_INCIDENTS = 30
SPIKE_CELLS, SPIKE_DEVIATIONS = 3, 14
BLOCK_SIDE, BLOCK_DEVIATIONS = 4, 6


# Each kind of incident changes the slab in place, and returns the guilty cells if its label lists them.
def spike(slab: np.ndarray, random: Generator) -> list[int]:
    return _raise_cells(slab, random.choice(slab.size, SPIKE_CELLS, replace=False), SPIKE_DEVIATIONS)


def block(slab: np.ndarray, random: Generator) -> list[int]:
    rows, columns = (random.choice(length, BLOCK_SIDE, replace=False) for length in slab.shape)
    return _raise_cells(slab, np.add.outer(rows * slab.shape[1], columns).ravel(), BLOCK_DEVIATIONS)


def outage(slab: np.ndarray, random: Generator) -> list[int]:
    slab[random.choice(_busy_rows(slab))] = 0
    return []


def swap(slab: np.ndarray, random: Generator) -> list[int]:
    pair = random.choice(_busy_rows(slab), 2, replace=False)
    slab[pair] = slab[pair[::-1]]
    return []


def surge(slab: np.ndarray, random: Generator) -> list[int]:
    np.copyto(slab, random.poisson(slab * 2))
    return []


KINDS = (spike, block, outage, swap, surge)


def plant(source: Path, seed: int, count: int | None) -> Files:
    slabs = _read_slabs(source)
    if count is None:
        count = max(MIN_INCIDENTS, int(SHARE * (len(slabs) - FIRST_SEQ)))
    totals = slabs.sum(axis=(1, 2))
    eligible = [seq for seq in np.flatnonzero(totals > np.quantile(totals, QUIET_QUANTILE)) if seq >= FIRST_SEQ]
    if len(eligible) < count:
        raise SourceError(source, f"has {len(eligible)} busy slabs from {FIRST_SEQ} on, too few for {count} incidents")

    random = np.random.default_rng(seed)
    labels = []
    for turn, seq in enumerate(random.choice(eligible, count, replace=False)):
        kind = KINDS[turn % len(KINDS)]
        labels.append((seq, kind.__name__, spaced(kind(slabs[seq], random))))
    dtype = np.uint16 if slabs.max() <= np.iinfo(np.uint16).max else np.int32
    return {
        f"{source.stem}-planted.npy": npy(slabs.astype(dtype)),
        f"{source.stem}-planted.labels.csv": table("seq,kind,cells", sorted(labels)),
    }


def _read_slabs(path: Path) -> np.ndarray:
    with reading(path, "a .npy file"), path.open("rb") as file:
        slabs = np.lib.format.read_array(file, allow_pickle=False)
    if min(require_shape(path, slabs, None, None, None).shape[1:]) < BLOCK_SIDE:
        raise SourceError(path, f"must hold slabs of at least {BLOCK_SIDE} x {BLOCK_SIDE}")
    return require_counts(path, slabs).astype(np.float64)


def _raise_cells(slab: np.ndarray, cells: np.ndarray, deviations: int) -> list[int]:
    """A count's deviation is taken to be its Poisson noise plus a tenth of itself."""
    counts = slab.take(cells)
    slab.put(cells, counts + np.rint(deviations * (np.sqrt(counts + 1) + 0.1 * counts)))
    return sorted(cells.tolist())


def _busy_rows(slab: np.ndarray) -> np.ndarray:
    """Returns the busiest twelfth of the rows, and at least four. Rows with equal totals keep their order."""
    return np.argsort(-slab.sum(axis=1), kind="stable")[: max(4, len(slab) // 12)]
