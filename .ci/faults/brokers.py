"""The clusters that the scenarios break."""

import re
from abc import ABC, abstractmethod

from confluent_kafka.admin import AdminClient, ConfigResource

from harness.checking import wait_for
from harness.processes import EmbeddedBroker

KAFKA_DEFAULT_MESSAGE_BYTES = 1_048_588
PREPARE_COMMIT = b"\x02"


class Kafka(ABC):
    """What a scenario needs of a cluster, be it one broker or three."""

    address: str
    replicas: int

    @abstractmethod
    def start(self) -> None: ...

    @abstractmethod
    def check_alive(self) -> None: ...

    @abstractmethod
    def kill(self) -> None: ...

    def client(self, properties: dict[str, object] | None = None) -> dict[str, object]:
        """Returns a client's properties. It does not log, since brokers are meant to vanish."""
        return {"bootstrap.servers": self.address, "log_level": 0, "reconnect.backoff.max.ms": 200} | (properties or {})


class Broker(EmbeddedBroker, Kafka):
    replicas = 1

    def is_committing(self) -> bool:
        """Says whether the newest entry of the transaction log is a commit that is promised but not yet carried out."""
        log = max((self.data / "kafka" / "__transaction_state-0").glob("*.log")).read_bytes()
        # An entry has its format version, a producer id and epoch, the timeout of 60 s, and then the state.
        states = re.findall(rb"\x00\x01.{10}\x00\x00\xea\x60(.)", log[-2000:], re.S)
        return states[-1:] == [PREPARE_COMMIT]

    def lower_limit_to_default(self) -> None:
        """The embedded broker takes larger messages than most; this lasts across its restarts."""
        admin = AdminClient(self.client())
        node = ConfigResource("broker", "1", set_config={"message.max.bytes": str(KAFKA_DEFAULT_MESSAGE_BYTES)})
        admin.alter_configs([node])[node].result()
        wait_for(
            "the lower limit",
            lambda: int(admin.describe_configs([node])[node].result()["message.max.bytes"].value)
            == KAFKA_DEFAULT_MESSAGE_BYTES,
        )
