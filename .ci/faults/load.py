"""Slabs that keep coming while faults befall the service, and the time that it takes to get over each."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from harness.checking import wait_for

from .rig import Rig
from .slabs import Matrices

STREAMS = 16
BACK_WITHIN_SECONDS = 15
TAKEN_OVER_WITHIN_SECONDS = 20


@contextmanager
def steady_load(rig: Rig, slabs_per_second: int) -> Iterator[None]:
    """Enters once the streams are warm, and leaves once every slab has its verdict."""
    stop = threading.Event()

    def feed() -> None:
        sources = [Matrices(seed, 10) for seed in range(STREAMS)]
        due = time.monotonic()
        while not stop.wait(max(0, due - time.monotonic())):
            for n, source in enumerate(sources):
                rig.send(f"stream-{n}", source.next())
            due += STREAMS / slabs_per_second

    feeder = threading.Thread(target=feed)
    feeder.start()
    try:
        wait_for("streams that are warm", lambda: rig.sent[f"stream-{STREAMS - 1}"] > 128)
        rig.catch_up()
        yield
    finally:
        stop.set()
        feeder.join()
    rig.flush()
    rig.catch_up()


def back_to_work(rig: Rig, since: float) -> float:
    """Returns the seconds until every stream has a committed verdict on a slab that is yet to be sent."""
    before = dict(rig.sent)
    wait_for("a new slab in each stream", lambda: all(rig.sent[stream] > sent for stream, sent in before.items()))
    rig.catch_up()
    return time.monotonic() - since
