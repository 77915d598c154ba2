"""The archive runs outside the checkout, and the examples and the steps of docs/operations.md work with it.

Usage: operations.py SCRATCH_FOLDER, from the folder in which the archive was unpacked.
"""

import os
import sys
from pathlib import Path

import numpy as np
from confluent_kafka import Consumer, TopicPartition

from harness.checking import check, wait_for
from harness.processes import EmbeddedBroker, Service, run, status
from harness.topics import consume, produce, verdicts

INSTALLED = "./slabwatch"
AS_JAVA_HASHES = ["-X", "partitioner=murmur2_random"]


def check_examples(broker: str) -> None:
    run("examples/produce.sh", broker)
    run(sys.executable, "examples/produce.py", broker)
    alerted = [verdict["stream"] for verdict in verdicts(broker, 300) if verdict["seq"] == 90 and verdict["status"] == "alert"]
    check(sorted(alerted) == ["fed", "orders", "sensors"], "the examples' incidents did not alert")


def send_oversized(broker: str, work: Path) -> None:
    """Two binary records are refused. The second one's letter is in parts."""
    for side in 20, 400:
        np.save(work / f"{side}.npy", np.arange(side * side * 1.0).reshape(side, side) % 11)
    produce(broker, "slabs", [], *AS_JAVA_HASHES, "-k", "small", "-H", os.fsdecode(b"trace=a,b=\xff\n"), work / "20.npy")
    produce(broker, "slabs", [], *AS_JAVA_HASHES, "-k", "large", "-X", "message.max.bytes=4000000", work / "400.npy")
    check("slabwatch-part=2/2" in "".join(consume(broker, "slabs-dead-letter", 3, "%h")), "no letter came in parts")


def check_redrive(broker: str) -> None:
    script = Path("examples/redrive.py").read_text()

    def redrive(text: str) -> str:
        return run(sys.executable, "-", "-b", broker, "over-limit", stdin=text).strip()

    check(redrive(script) == "sent 2 again", "the dead letters were not sent")
    check(redrive(script) == "sent 0 again", "the dead letters were sent twice")
    # Under another name, the script's group has no offsets, as when Kafka has expired them.
    check(redrive(script.replace('"redrive-', '"expired-')) == "sent 0 again", "the dead letters were sent twice after the offsets were lost")
    shapes = [verdict["shape"] for verdict in verdicts(broker, 302)]
    check(shapes.count([20, 20]) == shapes.count([400, 400]) == 1, "the dead letters were not judged")

    consumer = Consumer({"bootstrap.servers": broker, "group.id": "check"})
    consumer.assign([TopicPartition("slabs", partition, 0) for partition in range(2)])
    records = consumer.consume(304, 30)
    consumer.close()
    for key in b"small", b"large":
        first, again = [(record.partition(), record.timestamp(), record.headers(), record.value()) for record in records if record.key() == key]
        check(first == again, f"the record {key!r} changed on its way back")


def check_tombstone(broker: str) -> None:
    produce(broker, "slabs", ["orders:"], *AS_JAVA_HASHES, "-K:", "-Z")
    produce(broker, "slabs", run("examples/simulate.sh", 1).splitlines(), *AS_JAVA_HASHES, "-k", "orders")
    seqs = [verdict["seq"] for verdict in verdicts(broker, 303) if verdict["stream"] == "orders"]
    check(seqs == [*range(100), 0], "the tombstone did not reset the stream")


def check_health(broker: EmbeddedBroker, http: str) -> None:
    broker.freeze()
    wait_for("the loss of readiness", lambda: status(f"{http}/health/ready") == 503)
    check(status(f"{http}/health/live") == 200, "the service is not live without its broker")
    broker.thaw()
    wait_for("readiness again", lambda: status(f"{http}/health/ready") == 200)


def main(work: Path) -> None:
    check(run(INSTALLED, "--version", JAVA_OPTS="-XX:+UseG1GC").startswith("slabwatch "), "JAVA_OPTS cannot choose the collector")
    for heap, collector in (("2g", "Parallel"), ("12g", "G1"), ("12000m", "G1")):
        check(f"Using {collector}" in run(INSTALLED, "run", "--help", JAVA_OPTS=f"-Xmx{heap} -Xlog:gc"), f"a heap of {heap} does not get {collector}")
    # These runs are too short for the optimising compiler to pay.
    os.environ |= {"JAVA_OPTS": "-XX:TieredStopAtLevel=1", "SLABWATCH_KAFKA_GROUP_INSTANCE_ID": "slabwatch-0"}
    broker = EmbeddedBroker(work / "broker", "--set=partitions=2", launcher=INSTALLED)
    to_broker = ["--bootstrap-server", broker.address, "--set=partitions=2"]
    with broker, Service(work / "service", "", to_broker, INSTALLED) as service:
        broker.start()
        # The slabs topic is made first and takes large records. The dead-letter topic will take little over 1 MB.
        run(INSTALLED, "feed", "-", "--format=jsonl", "--stream=fed", *to_broker, stdin=run("examples/simulate.sh", 100))
        service.start("--set=max-record-bytes=1024")
        check_examples(broker.address)
        send_oversized(broker.address, work)
        service.stop()
        service.start()
        check_redrive(broker.address)
        check_tombstone(broker.address)
        check_health(broker, service.http)
        service.stop()
    print("the archive ran the examples, sent dead letters again, reset a stream and came through a frozen broker")


main(Path(sys.argv[1]))
