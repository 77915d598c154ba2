"""The oldest Kafka broker that Slabwatch supports, and what must work on it."""

import subprocess
import uuid
from pathlib import Path

from confluent_kafka import KafkaException, Producer
from confluent_kafka.admin import AdminClient

from harness.checking import check, wait_for
from harness.processes import Program, free_port

from .brokers import Kafka
from .quorum import CLUSTER_ID, JAVA
from .rig import Rig
from .slabs import Matrices


class OldestBroker(Program, Kafka):
    """One node, run from the jars that oldest-kafka.xml lists."""

    replicas = 1

    def __init__(self, folder: Path) -> None:
        self._jars, self._file = folder / "jars", folder / "server.properties"
        self._launcher = [*JAVA, "-cp", f"{self._jars}/*"]
        super().__init__(folder, "512m", [*self._launcher, "kafka.Kafka", str(self._file)])
        self.address, controller = f"127.0.0.1:{free_port()}", f"127.0.0.1:{free_port()}"
        settings = {
            "process.roles": "broker,controller",
            "node.id": 1,
            "controller.quorum.voters": f"1@{controller}",
            "controller.listener.names": "CONTROLLER",
            "listeners": f"PLAINTEXT://{self.address},CONTROLLER://{controller}",
            "log.dirs": self.data,
            "offsets.topic.num.partitions": 1,
            "offsets.topic.replication.factor": 1,
            "transaction.state.log.num.partitions": 1,
            "transaction.state.log.replication.factor": 1,
            "transaction.state.log.min.isr": 1,
            "group.initial.rebalance.delay.ms": 0,
            "log.cleaner.dedupe.buffer.size": 16 << 20,
        }
        self._file.write_text("".join(f"{name}={value}\n" for name, value in settings.items()))

    def start(self) -> None:
        fetch = ["mvn", "-B", "-q", "-f", str(Path(__file__).with_name("oldest-kafka.xml")), f"-DoutputDirectory={self._jars}"]
        subprocess.run([*fetch, "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"], check=True, timeout=600)
        command = [*self._launcher, "kafka.tools.StorageTool", "format", "--cluster-id", CLUSTER_ID, "--config", str(self._file)]
        subprocess.run(command, check=True, capture_output=True, timeout=120)
        self.launch()
        wait_for("the oldest broker", lambda: self.check_alive() or self._answers())

    def _answers(self) -> bool:
        try:
            return bool(AdminClient(self.client()).list_topics(timeout=1).brokers)
        except KafkaException:
            return False


def orphan_and_restart(rig: Rig, long: bool) -> None:
    """The verdicts lie behind a dead instance's transaction, which would not time out while this runs."""
    dead = Producer(rig.broker.client({"transactional.id": f"{rig.name}-{uuid.uuid4()}-1", "transaction.timeout.ms": 900_000}))
    dead.init_transactions(60)
    dead.begin_transaction()
    dead.produce(f"{rig.name}-alerts", b"{}", "never-committed", 0)
    check(dead.flush(60) == 0, "the broker did not take the dead instance's record")
    source = Matrices(0, 10)
    service = rig.start_service()
    for restart in (True, False):
        for _ in range(80):
            rig.send("stream", source.next())
        rig.catch_up()
        if restart:
            check("ended the open transaction" in service.output(), "the service did not end the open transaction")
            service.kill()
            service.launch()
    service.stop()
    rig.check_against_unbroken_run()
