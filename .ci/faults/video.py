"""Large frames, whose refits are slow and whose checkpoints are many times the broker's message limit."""

import shutil
import time

from harness.checking import check

from .rig import PARTITIONS, Rig
from .slabs import Camera, Matrices


def restore(rig: Rig, long: bool) -> None:
    camera = Camera(0)
    service = rig.start_service(heap="1g")
    for _ in range(140 if long else 30):
        rig.send("camera", camera.next())
    rig.catch_up(300)
    # Only the first restore can find no checkpoint. It leaves one, which the second must read from the changelog.
    for _ in range(2):
        service.stop()
        shutil.rmtree(service.data / "state")
        started = time.monotonic()
        service.launch()
        rig.send("camera", camera.next())
        rig.catch_up()
        rig.report(f"restored from the changelog, and judging {time.monotonic() - started:.1f} s after the start")
    for _ in range(50 if long else 8):
        rig.send("camera", camera.next())
    rig.catch_up(300)
    service.stop()
    check(any(verdict["status"] == "alert" for verdict in rig.verdicts_of("camera")), "the block raised no alert")
    rig.check_against_unbroken_run()


def backlog(rig: Rig, long: bool) -> None:
    """Quick slabs come first, since they teach Kafka Streams to take many records between commits."""
    service = rig.start_service(heap="2g")
    quick = [Matrices(seed, 4) for seed in range(PARTITIONS)]
    for _ in range(3000):
        for n, source in enumerate(quick):
            rig.send(f"quick-{n}", source.next())
    cameras = [Camera(seed) for seed in range(4 if long else 2)]
    frames = [[camera.next() for camera in cameras] for _ in range(60 if long else 45)]
    for moment in frames:
        for n, frame in enumerate(moment):
            rig.send(f"camera-{n}", frame)
    started = time.monotonic()
    rig.catch_up(900)
    rig.report(
        f"{len(cameras)} cameras, each {len(frames)} frames behind, caught up in {time.monotonic() - started:.0f} s;"
        f" {service.peak_megabytes()} MB resident at most"
    )
    again = service.judged() - rig.sent.total()
    check(again == 0, f"{again} slabs were judged again, so a transaction was aborted")
    check(service.rebalances() <= 2, f"there were {service.rebalances()} rebalances")
    rig.report(f"no slab was judged twice, and the work was assigned {service.rebalances()} time(s)")
    service.stop()
    rig.check_against_unbroken_run()
