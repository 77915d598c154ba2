"""Faults that befall a service while slabs keep coming."""

import random
import shutil
import statistics
import time
from collections.abc import Callable

from harness.checking import check, wait_for
from harness.processes import Service

from .load import BACK_WITHIN_SECONDS, back_to_work, steady_load
from .brokers import Broker
from .rig import Rig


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
    """The kill falls within a commit, which the broker must carry out when it is back."""
    embedded = rig.broker
    assert isinstance(embedded, Broker)

    def frozen_in_a_commit() -> bool:
        embedded.thaw()
        time.sleep(random.uniform(0, 0.02))
        embedded.freeze()
        time.sleep(0.005)
        return embedded.is_committing()

    for _ in range(5 if long else 2):
        wait_for("a commit", frozen_in_a_commit)
        killed = time.monotonic()
        rig.broker.kill()
        rig.broker.start()
        down = time.monotonic() - killed
        rig.report(f"broker killed, and up after {down:.1f} s: back to work in {back_to_work(rig, killed):.1f} s")
        check("rebuilt from the changelog" not in service.output(), "the broker lost a commit that it had confirmed")
    return []


def outage(rig: Rig, service: Service, long: bool) -> list[str]:
    """The broker is down for longer than a commit may take, so Kafka Streams gives up on the work in hand."""
    rig.broker.kill()
    time.sleep(130 if long else 20)
    rig.broker.start()
    rig.report(f"broker down for a while: back to work {back_to_work(rig, time.monotonic()):.1f} s after its return")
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


# The second instance comes first, while the changelog is short enough for it to be given work at once.
# Each returns the time targets that it missed, which count only once the verdicts have been compared.
FAULTS: dict[str, Callable[[Rig, Service, bool], list[str]]] = {
    fault.__name__: fault for fault in (second, kills, wipe, broker, outage)
}


def under_load(faults: list[str], rig: Rig, long: bool) -> None:
    # The short form cannot wait the default minute for a commit to time out.
    service = rig.start_service(*[] if long else ["--set=kafka.max.block.ms=6000"])
    with steady_load(rig, 200):
        missed = [miss for fault in faults for miss in FAULTS[fault](rig, service, long)]
    service.stop()
    rig.check_against_unbroken_run()
    check(not missed, "; ".join(missed))
