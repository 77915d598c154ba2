"""One scenario's topics and services, and the comparison of its verdicts with an unbroken run's."""

import json
import os
import subprocess
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from confluent_kafka import Producer
from confluent_kafka.admin import AdminClient, NewTopic

from harness.checking import check, wait_for
from harness.processes import LAUNCHER, Service

from .follower import Follower
from .brokers import Kafka

PARTITIONS = 4
# A broker that restarts forgets a producer whose last record is stamped over a day ago, and would then store its
# retried batch twice. Twenty hours back is safe from that, and keeps streams of 36,000 slabs out of the future.
FIRST_TIME = 1000 * (int(time.time()) - 20 * 3600)


class Rig:
    def __init__(self, name: str, broker: Kafka, folder: Path) -> None:
        self.name, self.broker, self.folder = name, broker, folder
        self.services: list[Service] = []
        self.sent: Counter[str] = Counter()
        self.partitions: dict[str, int] = {}
        topics = {setting: f"{name}-{setting}" for setting in ("slabs", "alerts", "dead-letter")}
        admin = AdminClient(broker.client())
        wanted = [NewTopic(topic, PARTITIONS, broker.replicas) for topic in topics.values()]
        for created in admin.create_topics(wanted).values():
            created.result()
        self._slabs = topics["slabs"]
        self._arguments = ["--bootstrap-server", broker.address, f"--set=application-id={name}"]
        self._arguments += [f"--set={setting}-topic={topic}" for setting, topic in topics.items()]
        self._arguments += ["--set=events-topic=none"]
        self._undelivered: list[object] = []
        # With several requests in flight, this client can lose its place in the sequence when a leader changes.
        properties = {"enable.idempotence": True, "max.in.flight": 1, "queue.buffering.max.messages": 2_000_000}
        failures = {"on_delivery": lambda error, _: error and self._undelivered.append(error)}
        self._properties = broker.client(properties | failures)
        self.producer = Producer(self._properties)
        self.verdicts = Follower(broker, topics["alerts"], PARTITIONS)
        self.dead_letters = Follower(broker, topics["dead-letter"], PARTITIONS)

    def compress(self) -> None:
        """Sends the following slabs with zstd, which lets a slab of several megabytes pass the broker's limit."""
        self.producer = Producer(self._properties | {"compression.type": "zstd", "message.max.bytes": 8_000_000})

    def start_service(self, *arguments: str, heap: str = "512m") -> Service:
        service = Service(self.folder / f"service-{len(self.services)}", heap, [*self._arguments, *arguments])
        self.services.append(service)
        service.launch()
        return service

    def send(self, stream: str, slab: bytes, accepted: bool = True) -> None:
        """Sends a stream's next slab, two seconds after its last. Streams take the partitions in turn."""
        partition = self.partitions.setdefault(stream, len(self.partitions) % PARTITIONS)
        timestamp = FIRST_TIME + 2000 * self.sent[stream]
        self.producer.produce(self._slabs, slab, stream, partition, timestamp=timestamp)
        self.sent[stream] += accepted

    def flush(self) -> None:
        check(self.producer.flush(120) == 0, "the broker did not take every slab")

    def catch_up(self, seconds: float = 150) -> None:
        """Waits until every slab that was sent before this call has a committed verdict."""
        owed = list(dict(self.sent).items())

        def paid() -> bool:
            self.producer.poll(0)
            check(not self._undelivered, f"a slab was not delivered: {self._undelivered[:1]}")
            for program in (self.broker, *self.services):
                program.check_alive()
            while owed and len(self.verdicts.values[owed[-1][0]]) >= owed[-1][1]:
                owed.pop()
            return not owed

        wait_for("the verdicts", paid, seconds)

    def verdicts_of(self, stream: str) -> list[dict[str, Any]]:
        return [json.loads(verdict) for verdict in self.verdicts.values[stream]]

    def check_against_unbroken_run(self, *arguments: str, heap: str = "2g") -> None:
        """The backtest judges the same records afresh, in one process with no stored state."""
        out = self.folder / "unbroken"
        command = [LAUNCHER, "backtest", "--topic", self._slabs, "--out", str(out), *self._arguments, *arguments]
        environment = os.environ | {"JAVA_OPTS": f"-Xmx{heap}"}
        backtest = subprocess.run(command, capture_output=True, text=True, timeout=1800, env=environment)
        check(backtest.returncode == 0, f"the backtest failed: {backtest.stderr[-2000:]}")
        unbroken: defaultdict[str, list[bytes]] = defaultdict(list)
        statuses: Counter[str] = Counter()
        with (out / "verdicts.jsonl").open("rb") as lines:
            for line in lines:
                verdict = json.loads(line)
                unbroken[verdict["stream"]].append(line.rstrip())
                statuses[verdict["status"]] += 1
        for stream, sent in self.sent.items():
            live = self.verdicts.values[stream]
            check(len(live) == sent, f"{stream} has {len(live)} verdicts for {sent} slabs")
            check(len(unbroken[stream]) == sent, f"{stream} has {len(unbroken[stream])} unbroken verdicts, not {sent}")
            for ours, theirs in zip(live, unbroken[stream]):
                if ours != theirs:
                    check(False, f"a verdict differs from the unbroken run's:\n{ours[:600]!r}\n{theirs[:600]!r}")
        check(statuses["normal"], "no stream got past its warm-up, so no model was compared")
        self.report(f"all {statuses.total()} verdicts equal an unbroken run's, byte for byte: {dict(statuses)}")

    def report(self, finding: str) -> None:
        print(f"{self.name}: {finding}")

    def close(self) -> None:
        for service in self.services:
            service.kill()
        self.verdicts.close()
        self.dead_letters.close()
