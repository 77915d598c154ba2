"""Measures the peers that run in Python, on one thread. Prints one number; `benchmarks/run speed` calls it."""
import sys
import time
from pathlib import Path
from typing import Callable

import numpy as np


def fastest(job: Callable[[], object], runs: int = 3) -> float:
    """Returns the least of several timings, in seconds."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def mog2(folder: str, laps: str, runs: str) -> float:
    """Frames per second of OpenCV's MOG2 on decoded frames, played forwards and backwards in turn."""
    import cv2

    cv2.setNumThreads(1)
    frames = [cv2.imread(str(file)) for file in sorted(Path(folder).iterdir())]
    clip = [frame for lap in range(int(laps)) for frame in (frames[::-1] if lap % 2 else frames)]

    def run() -> None:
        subtractor = cv2.createBackgroundSubtractorMOG2()
        for frame in clip:
            subtractor.apply(frame)

    return len(clip) / fastest(run, int(runs))


def peak() -> float:
    """Single-precision multiply-adds per second in a large BLAS matrix product, which is near the processor's peak."""
    matrix = np.ones((2048, 2048), np.float32)
    return 2048**3 / fastest(lambda: matrix @ matrix)


def bandwidth() -> float:
    """Bytes per second that a BLAS dot product reads from 32 MB, the size of the tensor that the kernel is timed on."""
    vector = np.ones(8_000_000, np.float32)
    return vector.nbytes / fastest(lambda: vector @ vector, 20)


MEASURES: dict[str, Callable[..., float]] = {job.__name__: job for job in (mog2, peak, bandwidth)}
print(MEASURES[sys.argv[1]](*sys.argv[2:]))
