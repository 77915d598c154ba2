"""Reads a topic's committed records in the background."""

import threading
from collections import defaultdict

from confluent_kafka import OFFSET_BEGINNING, Consumer, Message, TopicPartition

from .brokers import Kafka


class Follower:
    def __init__(self, broker: Kafka, topic: str, partitions: int) -> None:
        self.values: defaultdict[str, list[bytes]] = defaultdict(list)
        self.count = 0
        self.newest: Message | None = None
        properties = {"group.id": "unused", "enable.auto.commit": False, "isolation.level": "read_committed"}
        self._consumer = Consumer(broker.client(properties | {"fetch.wait.max.ms": 100}))
        self._consumer.assign([TopicPartition(topic, n, OFFSET_BEGINNING) for n in range(partitions)])
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._follow)
        self._thread.start()

    def _follow(self) -> None:
        while not self._closing.is_set():
            for record in self._consumer.consume(1000, 0.05):
                if not record.error():
                    self.values[record.key().decode(errors="replace")].append(record.value())
                    self.newest = record
                    self.count += 1
        self._consumer.close()

    def close(self) -> None:
        self._closing.set()
        self._thread.join()
