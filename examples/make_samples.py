#!/usr/bin/env python3
"""Writes the made-up sample files of the README and the tutorial, with their known incidents, to a folder.

Usage: examples/make_samples.py examples/data
"""

import math
import random
import struct
import sys
from datetime import datetime, timedelta
from pathlib import Path

START = datetime(2026, 5, 4)


def daylight(time: datetime) -> float:
    """Runs from -1 at three in the morning to 1 at three in the afternoon."""
    return math.sin(2 * math.pi * (time.hour + time.minute / 60 - 9) / 24)


def count(mean: float, noise: random.Random) -> int:
    """Is close to a Poisson count, for all but small means."""
    return max(0, round(noise.gauss(mean, math.sqrt(mean))))


def write_api(folder: Path) -> None:
    """Five days of a web service's metrics, formatted as Grafana's CSV download formats them."""
    noise = random.Random(1)
    slow, stopped, blip = range(820, 829), range(1260, 1266), 1040
    times = [START + timedelta(minutes=5 * step) for step in range(1440)]
    lines = ["Time,requests,errors,latency,cpu,memory,queue"]
    for step, time in enumerate(times):
        requests = (900 + 400 * daylight(time)) * noise.gauss(1, 0.02) * (0.1 if step in stopped else 1)
        errors = requests * noise.gauss(0.01, 0.001)
        latency = noise.gauss(46 + requests / 100, 1.5) + (1150 if step in slow else 0)
        cpu = noise.gauss(10 + requests / 25, 1)
        memory = noise.gauss(820 + requests / 5, 12)
        queue = count(20, noise) + (120 if step == blip else 0)
        cells = [
            f"{requests:.0f} req/s" if requests < 999.5 else f"{requests / 1000:.2f}K req/s",
            f"{errors:.1f} req/s",
            f"{latency:.1f} ms" if latency < 1000 else f"{latency / 1000:.2f} s",
            f"{cpu:.1f}%",
            f"{memory:.0f} MiB" if memory < 1024 else f"{memory / 1024:.2f} GiB",
        ]
        lines.append(",".join([str(time), *cells, str(queue)]))
    (folder / "api.csv").write_text("\n".join(lines) + "\n")
    stories = {slow: "the database was slow", stopped: "the load balancer lost its route"}
    labels = [f"{times[steps[0]]},{times[steps[-1]]},{story}\n" for steps, story in stories.items()]
    (folder / "api.labels.csv").write_text("from,to,what\n" + "".join(labels))


def write_calls(folder: Path) -> None:
    """Ten days of calls between services, with a row for each pair and hour. Checkout retries in hours 200 to 202."""
    noise = random.Random(2)
    usual = {"web": {"auth": 900, "search": 700, "payments": 60}, "mobile": {"auth": 600, "search": 500, "payments": 40}}
    usual["checkout"] = {"auth": 200, "search": 30, "payments": 400}
    lines = ["time,from,to,calls"]
    for hour in range(240):
        time = START + timedelta(hours=hour)
        for caller, means in usual.items():
            for callee, mean in means.items():
                retries = 4 if 200 <= hour <= 202 and (caller, callee) == ("checkout", "payments") else 1
                lines.append(f"{time},{caller},{callee},{count(retries * mean * (1 + 0.5 * daylight(time)), noise)}")
    (folder / "calls.csv").write_text("\n".join(lines) + "\n")


def write_traffic(folder: Path) -> None:
    """300 hours of trips between eight zones, as a NumPy array. No trip leaves zone 5 in hours 250 and 251."""
    noise = random.Random(3)
    homes, offices = ([noise.uniform(4, 16) for _ in range(8)] for _ in range(2))
    trips = []
    for hour in range(300):
        outward, homeward = (1.2 + daylight(START + timedelta(hours=hour + shift)) for shift in (6, -3))
        for origin in range(8):
            for target in range(8):
                mean = outward * homes[origin] * offices[target] + homeward * offices[origin] * homes[target]
                trips.append(0 if origin == 5 and hour in (250, 251) else count(mean, noise))
    header = "{'descr': '<u2', 'fortran_order': False, 'shape': (300, 8, 8), }".ljust(117) + "\n"
    opening = b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header.encode()
    (folder / "traffic.npy").write_bytes(opening + struct.pack(f"<{len(trips)}H", *trips))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    Path(sys.argv[1]).mkdir(parents=True, exist_ok=True)
    for write in (write_api, write_calls, write_traffic):
        write(Path(sys.argv[1]))
