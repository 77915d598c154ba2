"""More streams, and larger slabs, than the heap has room for."""

import io
import time

import numpy as np

from harness.checking import check, wait_for
from harness.processes import Service

from .rig import Rig
from .slabs import Matrices


def judge_in_turns(rig: Rig, service: Service, streams: int, rounds: int, side: int) -> None:
    """Streams that take turns are the worst case for a cache that drops the least recently used."""
    sources = [Matrices(seed, side) for seed in range(streams)]
    started = time.monotonic()
    for _ in range(rounds):
        for n, source in enumerate(sources):
            rig.send(f"stream-{n}", source.next())
    rig.catch_up(1800 if streams > 100 else 150)
    seconds = time.monotonic() - started
    rig.report(
        f"{streams} streams of {rounds} slabs took {seconds:.0f} s with the start, {streams * rounds / seconds:.0f} a"
        f" second; {service.peak_megabytes()} MB resident at most"
    )


def check_refused(rig: Rig, side: int, reason: str) -> None:
    before = rig.dead_letters.count
    slab = io.BytesIO()
    np.save(slab, np.ones((side, side), np.uint8))
    rig.send(f"large-{side}", slab.getvalue(), accepted=False)
    wait_for("a dead letter", lambda: rig.dead_letters.count > before)
    assert rig.dead_letters.newest
    headers = {name: value.decode() for name, value in rig.dead_letters.newest.headers()}
    check(headers["slabwatch-reason"] == "over-limit" and reason in headers["slabwatch-message"], f"got {headers}")
    rig.report(f"refused: {headers['slabwatch-message']}")


def over_budget(rig: Rig, long: bool) -> None:
    service = rig.start_service("--set=cache-memory=1", heap="256m")
    judge_in_turns(rig, service, *((200, 160) if long else (60, 64)), side=10)
    rig.check_against_unbroken_run()
    check_refused(rig, 300, "heap of")
    check_refused(rig, 900, "stream-memory is 256")
    rig.send("stream-0", Matrices(0, 10).next())
    rig.catch_up()


def compressed(rig: Rig, long: bool) -> None:
    """One fetch holds the whole backlog, which is larger than the heap once it is unpacked."""
    rig.compress()
    count = 220 if long else 130
    for n in range(count):
        values, slab = np.zeros((600, 700)), io.BytesIO()
        values[n, :10] = 1
        np.save(slab, values)
        rig.send("sparse", slab.getvalue())
    rig.flush()
    settings = ("--set=stream-memory=128", "--set=rank=1")
    service = rig.start_service(*settings, heap="512m")
    rig.catch_up()
    rig.report(f"{count} slabs of 3.4 MB were judged; {service.peak_megabytes()} MB resident at most")
    service.stop()
    rig.check_against_unbroken_run(*settings, heap="512m")


def exhausted(rig: Rig, long: bool) -> None:
    """With max-names raised to their length, axes are held whole, and their first fit needs more than the heap."""
    service = rig.start_service("--set=max-names=2000000", heap="256m")
    for n in range(70):
        rig.send("vast", b'{"shape": [100000000, 100000000], "cells": [[7, 5, 1.0]]}')
        if n < 49:
            rig.send("whole", b'{"shape": [2000000, 2000000], "cells": [[7, 5, 1.0]]}', accepted=n < 47)

    def supervised() -> bool:
        """The lack of heap may also strike one of Kafka's threads, which ends the service."""
        if service.has_ended():
            rig.report("the service ended, and is started again")
            service.launch()
        return rig.dead_letters.count == 2

    rig.flush()
    wait_for("two dead letters", supervised)
    assert rig.dead_letters.newest
    message = dict(rig.dead_letters.newest.headers())["slabwatch-message"].decode()
    check("twice exhausted" in message, f"got {message}")
    rig.send("vast", b'{"shape": [100000000, 100000000], "cells": [[7, 5, 1.0]]}')
    rig.catch_up()
    rig.report(f"refused: {message}")


def crowd(rig: Rig, long: bool) -> None:
    service = rig.start_service(heap="1g")
    judge_in_turns(rig, service, 10_000 if long else 1000, 56, side=4)
    service.stop()
    rig.check_against_unbroken_run()
