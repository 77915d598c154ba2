"""Runs fault scenarios against real processes, on brokers with Kafka's default size limit."""

import argparse
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TypeVar

from harness.checking import Failed

from . import crashes, memory, oldest, production, stored, video
from .brokers import Broker, Kafka
from .quorum import Quorum
from .rig import Rig

AnyKafka = TypeVar("AnyKafka", bound=Kafka)
Scenario = Callable[[Rig, bool], None]
ALONE: dict[str, Scenario] = {
    "state": stored.changed_and_damaged,
    "frames": video.restore,
    "backlog": video.backlog,
    "budget": memory.over_budget,
    "compressed": memory.compressed,
    "crowd": memory.crowd,
    "exhausted": memory.exhausted,
}
NAMES = [*crashes.FAULTS, *ALONE, "production", "oldest"]
LONG_ONLY = ["backlog", "compressed", "crowd", "exhausted", "oldest"]


def plan(names: list[str]) -> dict[str, Scenario]:
    """The crashes all befall one running service, one after another."""
    faults = [name for name in names if name in crashes.FAULTS]
    together: dict[str, Scenario] = {"crashes": partial(crashes.under_load, faults)} if faults else {}
    return together | {name: ALONE[name] for name in names if name in ALONE}


@contextmanager
def running(kafka: AnyKafka) -> Iterator[AnyKafka]:
    try:
        kafka.start()
        yield kafka
    finally:
        kafka.kill()


def run(name: str, scenario: Scenario, broker: Kafka, work: Path, long: bool) -> bool:
    started = time.monotonic()
    rig = Rig(name, broker, work / name)
    try:
        scenario(rig, long)
        print(f"{name}: passed in {time.monotonic() - started:.0f} s")
        return True
    except Failed as failure:
        print(f"{name}: FAILED: {failure}")
        for service in rig.services:
            print(f"-- {service.log}", *service.output().splitlines()[-20:], sep="\n")
        return False
    finally:
        rig.close()


def main() -> None:
    parser = argparse.ArgumentParser(prog=".ci/checks/faults", description=__doc__)
    parser.add_argument("--long", action="store_true", help="run at full size, and hold restarts and takeovers to their times")
    parser.add_argument("scenario", nargs="*", help=f"any of: {', '.join(NAMES)}")
    args = parser.parse_args()
    if unknown := set(args.scenario) - set(NAMES):
        parser.error(f"there is no scenario {', '.join(sorted(unknown))}; choose from {', '.join(NAMES)}")
    names = args.scenario or [name for name in NAMES if args.long or name not in LONG_ONLY]

    signal.signal(signal.SIGTERM, lambda *_: sys.exit("stopped"))
    work = Path(tempfile.mkdtemp(prefix="slabwatch-faults-"))
    passed = []
    if scenarios := plan(names):
        with running(Broker(work / "broker")) as broker:
            broker.lower_limit_to_default()
            passed += [run(name, scenario, broker, work, args.long) for name, scenario in scenarios.items()]
    if "production" in names:
        with running(Quorum(work / "quorum")) as quorum:
            passed.append(run("production", production.three_brokers, quorum, work, args.long))
    if "oldest" in names:
        with running(oldest.OldestBroker(work / "oldest-broker")) as old:
            passed.append(run("oldest", oldest.orphan_and_restart, old, work, args.long))
    if not all(passed):
        sys.exit(f"the logs and data are in {work}")
    shutil.rmtree(work)


main()
