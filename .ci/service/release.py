"""What worked with the last release works with this one: its commands, its settings and the state that it has stored.

Usage: release.py SCRATCH_FOLDER RELEASE, where RELEASE is a folder with that release's sources.
"""

import json
import random
import re
import shlex
import shutil
import sys
import time
from pathlib import Path
from typing import Any

from harness.checking import check, wait_for
from harness.processes import LAUNCHER, EmbeddedBroker, Service, get, run
from harness.topics import consume, produce, verdicts

STORED, SPIKE = 500, 510
CONFIG = """
partitions: 1
false-alarm-rate: 0.001
streams:
  "shop-*": {rank: 2, transform: none}
  calls: {event-axes: [from, to], event-interval: 1h, close-after: 1w}
"""

work, release = map(Path, sys.argv[1:])
old = str(release / "slabwatch")
start = 3_600_000 * (int(time.time()) // 3600 - 24)


def check_kept(what: str, before: set[str], now: set[str]) -> None:
    check(before, f"the last release seems to have no {what}")
    check(before <= now, f"these {what} are gone: {sorted(before - now)}")
    print(f"all {len(before)} {what} are kept")


def fields(value: Any, path: str = "") -> set[str]:
    """Returns the path of every field in some JSON."""
    if isinstance(value, dict):
        return {found for name, inner in value.items() for found in {f"{path}.{name}", *fields(inner, f"{path}.{name}")}}
    return {found for inner in value for found in fields(inner, path)} if isinstance(value, list) else set()


def options(launcher: str) -> set[str]:
    commands = re.findall(r"^\| `([a-z]+)[ `]", (release / "docs/commands.md").read_text(), re.M)
    return {f"{command} {option}" for command in commands for option in re.findall(r"--[a-z][a-z-]+", run(launcher, command, "--help"))}


def outputs(launcher: str, out: Path) -> set[str]:
    """Runs the file commands of the release's README, and returns the files that they write and the fields of their summaries."""
    found = set()
    for n, line in enumerate(re.findall(r"^\./slabwatch ((?:backtest|decompose) .*) --out", (release / "README.md").read_text(), re.M)):
        run(launcher, *shlex.split(line.replace("examples/", f"{release}/examples/")), "--out", out / str(n))
        found |= {f"{n}/{file.name}" for file in (out / str(n)).iterdir()}
        found |= fields(json.loads((out / str(n) / "summary.json").read_text()), f"{n}/summary")
    return found


def check_settings() -> None:
    """One file names every setting of the release, at the default that its manual gives."""
    defaults = dict(re.findall(r"^\| `([a-z-]+)` \| `([^`]+)` \|", (release / "docs/settings.md").read_text(), re.M))
    check(len(defaults) > 50, "the release's settings were not found")
    (work / "defaults.yaml").write_text(json.dumps(defaults))
    for file in (work / "defaults.yaml", release / "deploy/kubernetes/slabwatch.yaml"):
        run(LAUNCHER, "check-config", file)
    print(f"all {len(defaults)} settings are taken")


def send(broker: str, stream: str, seqs: range) -> None:
    def slab(seq: int) -> str:
        noise = random.Random(seq)
        values = [[100 + 10 * row + noise.gauss(0, 2) + 90 * (seq == SPIKE and row == column == 1) for column in range(3)] for row in range(4)]
        return json.dumps({"time": start + 60_000 * seq, "names": [list("abcd"), list("xyz")], "values": values})

    produce(broker, "slabs", map(slab, seqs), "-k", stream)


def call(broker: str, minutes: range) -> None:
    produce(broker, "events", (json.dumps({"time": start + 60_000 * minute, "from": "a", "to": "b"}) for minute in minutes), "-k", "calls")


def metrics(service: Service) -> set[str]:
    return set(re.findall(r"^# TYPE (slabwatch_\w+)", get(f"{service.http}/metrics"), re.M))


def check_goes_on(service: Service, stream: str, committed: int) -> None:
    send(service.broker, stream, range(STORED, SPIKE + 5))
    later = [verdict for verdict in verdicts(service.broker, committed) if verdict["stream"] == stream][STORED:]
    check([verdict["seq"] for verdict in later] == list(range(STORED, SPIKE + 5)), f"{stream} lost its seqs")
    check([verdict["status"] for verdict in later] == ["normal"] * (SPIKE - STORED) + ["alert"] + ["normal"] * 4, f"{stream} is misjudged: {later}")
    check(f'stream "{stream}"' not in service.output(), f"the checkpoint of {stream} was not used")


def check_state() -> None:
    """One stream goes on from the release's local store, and another from its changelog alone."""
    (work / "config.yaml").write_text(CONFIG)
    broker = EmbeddedBroker(work / "broker", launcher=old)
    with broker, Service(work / "service", "", ["--bootstrap-server", broker.address, f"--config={work}/config.yaml"], old) as service:
        broker.start()
        service.start()
        call(broker.address, range(7))
        for stream, end in (("shop-1", STORED), ("shop-2", STORED), ("spiked", SPIKE + 1)):
            send(broker.address, stream, range(end))
        committed = 2 * STORED + SPIKE + 1
        old_fields = fields(verdicts(broker.address, committed))
        wait_for("the events to be counted", lambda: "\nslabwatch_events_counted_total 7" in get(f"{service.http}/metrics"))
        old_metrics = metrics(service)
        service.stop()

        service.launcher = LAUNCHER
        service.start()
        check_goes_on(service, "shop-1", committed + 15)
        service.stop()
        shutil.rmtree(service.data)
        service.start()
        check_goes_on(service, "shop-2", committed + 30)
        check_kept("fields of verdicts", old_fields, fields(verdicts(broker.address)[committed:]))
        call(broker.address, range(59, 63))
        summed = json.loads(consume(broker.address, "slabs", committed + 31)[-1])
        check(summed["cells"] == [["a", "b", 8]], f"the open interval lost its events: {summed}")
        wait_for("every metric of the release", lambda: old_metrics <= metrics(service), 30)
        check_kept("metrics", old_metrics, metrics(service))
        service.stop()


check_kept("options", options(old), options(LAUNCHER))
check_kept("output files and summary fields", outputs(old, work / "old"), outputs(LAUNCHER, work / "new"))
check_settings()
check_state()
