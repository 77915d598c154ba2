"""Three Apache Kafka nodes on loopback, set up as for production: three replicas, of which two must have each write."""

import os
import subprocess
from pathlib import Path

from confluent_kafka import KafkaException
from confluent_kafka.admin import AdminClient, TopicMetadata

from harness.checking import wait_for
from harness.processes import LAUNCHER, Program, free_port

from .brokers import Kafka

JAVA = [
    f"{os.environ['JAVA_HOME']}/bin/java" if "JAVA_HOME" in os.environ else "java",
    *("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn"),
]
KAFKA = [*JAVA, "-cp", f"{Path(LAUNCHER).parent}/stream-app/target/quick/lib/*"]
CLUSTER_ID = "c2xhYndhdGNoLWZhdWx0cw"


class Node(Program):
    """A broker that is also one of the three controllers."""

    def __init__(self, folder: Path, number: int, port: int, controller_ports: list[int]) -> None:
        self._file = folder / "server.properties"
        super().__init__(folder, "512m", [*KAFKA, "kafka.Kafka", str(self._file)])
        settings = {
            "process.roles": "broker,controller",
            "node.id": number,
            "controller.quorum.voters": ",".join(f"{n}@127.0.0.1:{port}" for n, port in enumerate(controller_ports)),
            "controller.listener.names": "CONTROLLER",
            "listeners": f"PLAINTEXT://127.0.0.1:{port},CONTROLLER://127.0.0.1:{controller_ports[number]}",
            "log.dirs": self.data,
            "default.replication.factor": 3,
            "min.insync.replicas": 2,
            "offsets.topic.num.partitions": 1,
            # With one partition, its leader coordinates every transaction.
            "transaction.state.log.num.partitions": 1,
            "log.cleaner.dedupe.buffer.size": 16 << 20,
            "log.segment.bytes": 8 << 20,
        }
        self._file.write_text("".join(f"{name}={value}\n" for name, value in settings.items()))

    def format(self) -> None:
        command = [*KAFKA, "kafka.tools.StorageTool", "format", "--cluster-id", CLUSTER_ID, "--config", str(self._file)]
        subprocess.run(command, check=True, capture_output=True, timeout=120)

    def stop(self) -> None:
        """Kafka's own server ends with the signal's status."""
        assert self._process
        self._process.terminate()
        self.exit_status()


class Quorum(Kafka):
    replicas = 3

    def __init__(self, folder: Path) -> None:
        ports: set[int] = set()
        while len(ports) < 6:
            ports.add(free_port())
        clients, controllers = sorted(ports)[:3], sorted(ports)[3:]
        self.nodes = [Node(folder / f"node-{n}", n, port, controllers) for n, port in enumerate(clients)]
        self.address = ",".join(f"127.0.0.1:{port}" for port in clients)

    def start(self) -> None:
        for node in self.nodes:
            node.format()
            node.launch()
        self.await_health()

    def check_alive(self) -> None:
        for node in self.nodes:
            node.check_alive()

    def kill(self) -> None:
        for node in self.nodes:
            node.kill()

    def topics(self) -> dict[str, TopicMetadata]:
        return AdminClient(self.client()).list_topics(timeout=30).topics

    def leader(self, topic: str, partition: int = 0) -> Node:
        return self.nodes[self.topics()[topic].partitions[partition].leader]

    def await_health(self) -> None:
        """Waits until each node answers, and says that every partition has three replicas in step."""

        def says_so(address: str) -> bool:
            try:
                cluster = AdminClient(self.client({"bootstrap.servers": address})).list_topics(timeout=1)
            except KafkaException:
                return False
            partitions = [partition for topic in cluster.topics.values() for partition in topic.partitions.values()]
            return len(cluster.brokers) == 3 and all(len(partition.isrs) == 3 for partition in partitions)

        wait_for("three brokers in step", lambda: self.check_alive() or all(map(says_so, self.address.split(","))))
