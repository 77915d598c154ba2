"""Faults that befall a service while slabs keep coming."""

import random
import shutil
import statistics
import threading
import time
from collections.abc import Callable

from .checking import check, wait_for
from .processes import Service
from .rig import Rig
from .slabs import Matrices

STREAMS = 16
SLABS_A_SECOND = 200
BACK_WITHIN_SECONDS = 15


def feed(rig: Rig, stop: threading.Event) -> None:
    sources = [Matrices(seed, 10) for seed in range(STREAMS)]
    due = time.monotonic()
    while not stop.wait(max(0, due - time.monotonic())):
        for n, source in enumerate(sources):
            rig.send(f"stream-{n}", source.next())
        due += STREAMS / SLABS_A_SECOND


def back_to_work(rig: Rig, since: float) -> float:
    """Returns the seconds until every stream has a committed verdict on a slab that is yet to be sent."""
    before = dict(rig.sent)
    wait_for("a new slab in each stream", lambda: all(rig.sent[stream] > sent for stream, sent in before.items()))
    rig.catch_up()
    return time.monotonic() - since


def kills(rig: Rig, service: Service, long: bool) -> list[str]:
    pauses = random.Random(1)
    times = []
    for _ in range(20 if long else 2):
        time.sleep(pauses.uniform(0.2, 2))
        killed = time.monotonic()
        service.kill()
        service.launch()
        times.append(back_to_work(rig, killed))
    rig.report(
        f"{len(times)} kills: back to work in a median of {statistics.median(times):.1f} s, at worst {max(times):.1f} s"
        f" ({' '.join(f'{seconds:.1f}' for seconds in times)})"
    )
    litter = [file.name for file in service.temporary.iterdir()]
    check(not litter, f"the kills left temporary files: {litter}")
    return [f"a restart took {seconds:.1f} s" for seconds in times if long and seconds > BACK_WITHIN_SECONDS]


def wipe(rig: Rig, service: Service, long: bool) -> list[str]:
    """With its folder an instance loses its identity, so it must end the transaction that a kill left open as a stranger's."""
    missed = []
    for end in (service.stop, *[service.kill] * 5) if long else (service.kill,):
        end()
        ended = time.monotonic()
        shutil.rmtree(service.data / "state")
        service.launch()
        seconds = back_to_work(rig, ended)
        rig.report(f"state wiped after a {end.__name__}: back to work in {seconds:.1f} s")
        missed += [f"a start with no state took {seconds:.1f} s"] if long and seconds > BACK_WITHIN_SECONDS else []
    return missed


def broker(rig: Rig, service: Service, long: bool) -> list[str]:
    for _ in range(3 if long else 1):
        killed = time.monotonic()
        rig.broker.kill()
        rig.broker.start()
        down = time.monotonic() - killed
        rig.report(f"broker killed, and up after {down:.1f} s: back to work in {back_to_work(rig, killed):.1f} s")
    return []


def second(rig: Rig, service: Service, long: bool) -> list[str]:
    for killed in (False, True) if long else (False,):
        started = time.monotonic()
        other = rig.start_service()
        wait_for("the second instance to judge", lambda: other.check_alive() or other.judged(), 300)
        joined = time.monotonic() - started
        back_to_work(rig, started)
        left = time.monotonic()
        (other.kill if killed else other.stop)()
        rig.report(
            f"a second instance had work {joined:.1f} s after its start;"
            f" after its {'kill' if killed else 'stop'} the first had it back in {back_to_work(rig, left):.1f} s"
        )
    return []


# Each returns the time targets that it missed, which count only once the verdicts have been compared.
FAULTS: dict[str, Callable[[Rig, Service, bool], list[str]]] = {
    fault.__name__: fault for fault in (kills, wipe, broker, second)
}


def under_load(faults: list[str], rig: Rig, long: bool) -> None:
    stop = threading.Event()
    feeder = threading.Thread(target=feed, args=(rig, stop))
    feeder.start()
    try:
        service = rig.start_service()
        wait_for("streams that are warm and have a checkpoint", lambda: rig.sent[f"stream-{STREAMS - 1}"] > 128)
        rig.catch_up()
        missed = [miss for fault in faults for miss in FAULTS[fault](rig, service, long)]
    finally:
        stop.set()
        feeder.join()
    rig.flush()
    rig.catch_up()
    service.stop()
    rig.check_against_unbroken_run()
    check(not missed, "; ".join(missed))
