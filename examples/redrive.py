#!/usr/bin/env python3
"""Sends the dead letters of one reason back to where they came from, each once. Needs confluent-kafka."""

import argparse
import hashlib
import sys
from collections.abc import Iterator

from confluent_kafka import Consumer, KafkaError, KafkaException, Message, Producer, TopicPartition

PREFIX = "slabwatch-"
SECONDS = 30


def unread(consumer: Consumer, partitions: list[TopicPartition]) -> Iterator[Message]:
    """Yields what the consumer's group has not read, up to the end of each partition."""
    consumer.assign(partitions)
    consumer.resume(partitions)
    left = {partition.partition for partition in partitions}
    while left:
        letter = consumer.poll(SECONDS)
        if letter is None:
            sys.exit("the broker stopped answering; nothing was sent")
        elif not letter.error():
            yield letter
        elif letter.error().code() == KafkaError._PARTITION_EOF:
            left.discard(letter.partition())
            consumer.pause([TopicPartition(letter.topic(), letter.partition())])
        else:
            raise KafkaException(letter.error())


class Copies:
    """Finds the records that were sent back before. That is needed once Kafka has expired the group's offsets."""

    def __init__(self, consumer: Consumer, unknown: set[int]) -> None:
        self._consumer, self._unknown = consumer, unknown
        self._last: dict[tuple[str, int], dict[bytes, int]] = {}

    def exist(self, letter: Message, origin: TopicPartition, timestamp: int, value: bytes | None) -> bool:
        """Says whether a record with the same key, timestamp and bytes follows the refused one in its partition."""
        if letter.partition() not in self._unknown:
            return False
        place = origin.topic, origin.partition
        if place not in self._last:
            self._last[place] = {digest(record.key(), record.timestamp()[1], record.value()): record.offset()
                                 for record in unread(self._consumer, [origin])}
        return self._last[place].get(digest(letter.key(), timestamp, value), -1) > origin.offset


def digest(key: bytes | None, timestamp: int, value: bytes | None) -> bytes:
    return hashlib.sha256(repr((key, timestamp)).encode() + (value or b"")).digest()


def resend(letters: Iterator[Message], reason: str, producer: Producer, copies: Copies) -> int:
    """Sends each record with its own key, bytes, timestamp and headers, and returns how many there were."""
    parts: dict[str, list[bytes]] = {}
    others: set[str] = set()
    count = 0
    for letter in letters:
        headers = letter.headers() or []
        added = {name.removeprefix(PREFIX): value.decode() for name, value in headers if name.startswith(PREFIX)}
        if added.get("reason") != reason:
            others.add(added.get("reason", "none"))
            continue
        origin = "{topic}-{partition}@{offset}".format(**added)
        if "cut" in added:
            print(f"left out {origin}: its key and headers were cut", file=sys.stderr)
            continue
        value = letter.value()
        if "part" in added:
            number, total = map(int, added["part"].split("/"))
            parts.setdefault(origin, []).append(value)
            if number < total:
                continue
            if len(parts[origin]) < total:
                print(f"left out {origin}: its first parts have expired", file=sys.stderr)
                continue
            value = b"".join(parts.pop(origin))
        timestamp = int(added.get("timestamp", letter.timestamp()[1]))
        source = TopicPartition(added["topic"], int(added["partition"]), int(added["offset"]))
        if copies.exist(letter, source, timestamp, value):
            continue
        own = [(name, data) for name, data in headers if not name.startswith(PREFIX)]
        producer.produce(source.topic, value, letter.key(), source.partition, timestamp=timestamp, headers=own)
        producer.poll(0)
        if len(producer) > 1000:
            producer.flush(SECONDS)
        count += 1
    if others and not count:
        print(f'no new letter has the reason "{reason}"; there are: {", ".join(sorted(others))}', file=sys.stderr)
    return count


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reason", help="such as over-limit")
    parser.add_argument("-b", "--bootstrap-server", default="localhost:9092")
    parser.add_argument("-t", "--topic", default="slabs-dead-letter")
    parser.add_argument("-F", "--properties", type=argparse.FileType(), default=[],
                        help="a file of librdkafka NAME=VALUE lines, as for kcat -F")
    options = parser.parse_args()
    lines = [line.strip().partition("=") for line in options.properties if not line.startswith("#")]
    common = {"bootstrap.servers": options.bootstrap_server} | {name: value for name, _, value in lines if name}

    # The group remembers how far this reason has got, and commits with the records or not at all.
    name = f"redrive-{options.topic}-{options.reason}"
    reading = common | {"group.id": name, "enable.auto.commit": False, "auto.offset.reset": "earliest",
                        "enable.partition.eof": True, "isolation.level": "read_committed"}
    consumer, searcher = Consumer(reading), Consumer(reading)
    topic = consumer.list_topics(timeout=SECONDS).topics.get(options.topic)
    if topic is None:
        sys.exit(f'there is no topic "{options.topic}"')
    partitions = [TopicPartition(options.topic, number) for number in topic.partitions]
    producer = Producer(common | {"transactional.id": name, "message.max.bytes": 128 << 20})
    producer.init_transactions(SECONDS)
    producer.begin_transaction()
    unknown = {position.partition for position in consumer.committed(partitions, SECONDS) if position.offset < 0}
    count = resend(unread(consumer, partitions), options.reason, producer, Copies(searcher, unknown))
    producer.send_offsets_to_transaction(consumer.position(partitions), consumer.consumer_group_metadata(), SECONDS)
    producer.commit_transaction(SECONDS)
    consumer.close()
    searcher.close()
    print(f"sent {count} again")


if __name__ == "__main__":
    try:
        main()
    except KafkaException as error:
        sys.exit(f"redrive: {error.args[0].str()}")
