"""Two instances follow the sources of one file from a real Prometheus, through kills of an instance and of the server.

Usage: takeover.py SCRATCH_FOLDER
"""

import json
import re
import subprocess
import sys
import time
from contextlib import AbstractContextManager
from pathlib import Path

from harness.checking import wait_for
from harness.processes import EmbeddedBroker, free_address, get, process
from harness.topics import seconds, verdicts

SOURCES = [f"clock-{n}" for n in range(6)]

work = Path(sys.argv[1])
broker = EmbeddedBroker(work / "broker")
server, first, second = (free_address() for _ in range(3))


def prometheus() -> AbstractContextManager[subprocess.Popen]:
    (work / "empty.yml").write_text("")
    return process(work / "prometheus.log", "prometheus", f"--config.file={work}/empty.yml", f"--storage.tsdb.path={work}/tsdb", f"--web.listen-address={server}")


def instance(address: str) -> AbstractContextManager[subprocess.Popen]:
    port = address.split(":")[1]
    return process(work / f"{port}.log", "./slabwatch", "run", f"--config={work}/clocks.yaml", f"--http-port={port}", f"--data-dir={work}/{port}")


def followed(address: str) -> dict[str, float]:
    """Returns `slabwatch_source_up` of each source that an instance follows."""
    return {name: float(up) for name, up in re.findall(r'^slabwatch_source_up\{source="(.*)"} (.*)', get(f"http://{address}/metrics"), re.MULTILINE)}


def judged() -> dict[str, list[dict]]:
    committed = verdicts(broker.address)
    return {source: [verdict for verdict in committed if verdict["stream"] == source] for source in SOURCES}


def catch_up() -> None:
    now = time.time()
    wait_for("every source to reach the present", lambda: all(own and seconds(own[-1]["time"]) >= now for own in judged().values()))


sources = [{"name": name, "prometheus": f"http://{server}", "every": "1s", "backfill": "30s", "delay": "1s", "measures": {"one": "vector(1)"}} for name in SOURCES]
(work / "clocks.yaml").write_text(json.dumps({"bootstrap-server": broker.address, "partitions": 2, "threads": 1, "events-topic": "none", "sources": sources}))
with broker:
    broker.start()
    with instance(first), instance(second) as doomed:
        with prometheus() as running:
            wait_for("the sources to be shared", lambda: sorted([*followed(first), *followed(second)]) == SOURCES and followed(first) and followed(second))
            catch_up()
            running.kill()
        wait_for("the outage to show", lambda: {*followed(first).values(), *followed(second).values()} == {0})
        with prometheus():
            catch_up()
            doomed.kill()
            wait_for("the takeover", lambda: followed(first) == dict.fromkeys(SOURCES, 1))
            catch_up()
    for own in judged().values():
        times = [seconds(verdict["time"]) for verdict in own]
        assert times == [times[0] + n for n in range(len(times))], times
        assert all(verdict["status"] != "alert" and not verdict.get("empty") for verdict in own)
    print(f"{len(SOURCES)} sources came through a kill of Prometheus and of an instance, with no gap and no double")
