"""Prepares the DARPA 1998 connections, in the form that MIDAS gives them, as a stream of graphs."""

from collections import Counter
from pathlib import Path

import numpy as np

from .layout import Files, Graph, Incident, Stream, family, runs
from .sources import SourceError, read_table, require_shape

STEPS_PER_SLAB = 30
SLABS = 776
SCORE_FROM = 100
MIN_ATTACKS = 50
FIRST_SLAB_CONNECTIONS = 1086


def network(source: Path) -> Files:
    edges_path, truth_path = source / "darpa_processed.csv", source / "darpa_ground_truth.csv"
    edges = require_shape(edges_path, read_table(edges_path, np.int32), None, 3)
    attacks = require_shape(truth_path, read_table(truth_path, np.int32), len(edges), 1).ravel() != 0
    if edges[:, 2].min() < 1:
        raise SourceError(edges_path, "the time steps in the third column must count from 1")
    seqs = _seqs(edges[:, 2])
    count = min(SLABS, int(seqs.max()) + 1)
    kept = seqs < count
    attacked = np.bincount(seqs[kept & attacks], minlength=count) >= MIN_ATTACKS
    incidents = [Incident(first, last) for first, last in runs(attacked)]
    graphs = _graphs(edges[kept], seqs[kept], count)
    return family("network", [Stream("darpa", graphs, "30m", SCORE_FROM, incidents)])


def _seqs(steps: np.ndarray) -> np.ndarray:
    """Returns each connection's slab.

    It is not recorded whether the first slab of the published figures ended with step 29 or with step 30. Its
    number of connections is known, and decides between the two.
    """
    ends_early = np.count_nonzero(steps < STEPS_PER_SLAB) == FIRST_SLAB_CONNECTIONS
    return (steps if ends_early else steps - 1) // STEPS_PER_SLAB


def _graphs(edges: np.ndarray, seqs: np.ndarray, count: int) -> list[Graph]:
    """Counts each slab's connections, and orders them by when their source and then their target first appeared."""
    sources, targets = edges[:, 0].tolist(), edges[:, 1].tolist()
    source_rank = {host: rank for rank, host in enumerate(dict.fromkeys(sources))}
    target_rank = {host: rank for rank, host in enumerate(dict.fromkeys(targets))}
    connections = Counter(zip(seqs.tolist(), sources, targets))
    graphs: list[Graph] = [[] for _ in range(count)]
    for seq, source, target in sorted(connections, key=lambda edge: (source_rank[edge[1]], target_rank[edge[2]])):
        graphs[seq].append((f"h{source}", f"h{target}", connections[seq, source, target]))
    return graphs
