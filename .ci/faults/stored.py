"""Stored state that no longer suits the service: made under other settings, damaged, or from a newer release."""

import struct

from harness.checking import check, wait_for

from .follower import Follower
from .rig import PARTITIONS, Rig
from .slabs import Matrices

# By then the records outweigh a checkpoint, so one has been written. The next spike comes ten slabs later.
SLABS = 540


def checkpoint_key(stream: str) -> bytes:
    return struct.pack(">H", len(stream)) + stream.encode() + struct.pack(">BQI", 0, 0, 0)


def crc32c(data: bytes) -> int:
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x82F63B78 * (crc & 1)
    return crc ^ 0xFFFFFFFF


def sealed(version: int, body: bytes) -> bytes:
    """Returns a SealedCheckpoint of state.proto, for a version and a length below 128."""
    checksum = crc32c(struct.pack(">I", version) + body)
    return bytes([0x08, version, 0x12, len(body)]) + body + struct.pack("<BI", 0x1D, checksum)


class Changelog(Follower):
    """The service's changelog, which it reads to the end whenever it starts."""

    def __init__(self, rig: Rig) -> None:
        self._rig, self._topic = rig, f"{rig.name}-streams-changelog"
        super().__init__(rig.broker, self._topic, PARTITIONS)

    def checkpoints(self, stream: str) -> list[bytes]:
        return self.values[checkpoint_key(stream).decode()]

    def put_checkpoint(self, stream: str, value: bytes) -> None:
        self._rig.producer.produce(self._topic, value, checkpoint_key(stream), self._rig.partitions[stream])
        self._rig.flush()
        wait_for("the planted checkpoint", lambda: value in self.checkpoints(stream))


def check_refitted(rig: Rig, stream: str) -> None:
    verdicts = rig.verdicts_of(stream)
    check([verdict["seq"] for verdict in verdicts] == list(range(rig.sent[stream])), f"{stream} has wrong seqs")
    check(all(verdict["status"] != "warming" for verdict in verdicts[SLABS:]), f"{stream} warmed up again")
    check(verdicts[SLABS + 10]["status"] == "alert", f"{stream} missed its spike")
    rig.report(f'stream "{stream}" was refitted, kept its seqs, did not warm up again, and caught the next spike')


def changed_and_damaged(rig: Rig, long: bool) -> None:
    sources = {stream: Matrices(seed, 10) for seed, stream in enumerate(("changed", "damaged", "newer"))}

    def send(count: int) -> None:
        for _ in range(count):
            for stream, source in sources.items():
                rig.send(stream, source.next())
        rig.catch_up()

    service = rig.start_service()
    send(SLABS)
    service.stop()
    changelog = Changelog(rig)
    try:
        wait_for("the checkpoints", lambda: all(changelog.checkpoints(stream) for stream in sources))
        flipped = bytearray(changelog.checkpoints("damaged")[-1])
        flipped[len(flipped) // 2] ^= 1
        changelog.put_checkpoint("damaged", bytes(flipped))
        settings = rig.folder / "changed.yaml"
        settings.write_text("streams: {changed: {method: als}}\n")
        service.launch("--config", str(settings))
        send(20)
        for stream, line in (("changed", "its settings changed"), ("damaged", "its checkpoint is damaged")):
            check(f'stream "{stream}": {line}' in service.output(), f"the log does not say of {stream} that {line}")
            check_refitted(rig, stream)
        service.stop()

        newer = sealed(99, b"a format yet to come")
        changelog.put_checkpoint("newer", newer)
        service.launch("--config", str(settings))
        rig.send("newer", sources["newer"].next(), accepted=False)
        status, last = service.exit_status(), service.output().splitlines()[-1]
        check(status == 1 and "version 99" in last and "newer release" in last, f"status {status}: {last}")
        # Whatever the service committed lies before this marker in the partition.
        rig.partitions["marker"] = rig.partitions["newer"]
        changelog.put_checkpoint("marker", b"end")
        check(changelog.checkpoints("newer")[-1] == newer, "the newer checkpoint was changed")
        check(len(rig.verdicts_of("newer")) == rig.sent["newer"], "a slab was judged against the newer checkpoint")
        check(rig.dead_letters.count == 0, "a slab was dead-lettered")
        rig.report(f"a newer checkpoint stayed as it was, and gave status 1: {last}")
    finally:
        changelog.close()
