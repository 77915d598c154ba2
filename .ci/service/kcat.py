"""Slabs from a producer that is not Java get verdicts and metrics, a bad one is dead-lettered, and SIGTERM stops cleanly.

Usage: kcat.py SCRATCH_FOLDER
"""

import json
import re
import sys
from pathlib import Path

from harness.checking import check
from harness.processes import get, run, serving
from harness.topics import consume, produce, verdicts

with serving(Path(sys.argv[1]), "--set=warm-up=16") as service:
    slabs = [json.dumps({"values": [[10 + n % 3, 20 + n % 5], [30 + n % 2, 40 + n % 7]]}) for n in range(1, 31)]
    produce(service.broker, "slabs", [*slabs, '{"values": [[1, 2, 3]]}'], "-k", "grid")

    judged = verdicts(service.broker, 30)
    check([verdict["seq"] for verdict in judged] == list(range(30)), "the slabs did not get their verdicts")
    check(judged[0]["status"] == "warming" and judged[-1]["weight"] > 0, "the stream did not warm up")
    letter = consume(service.broker, "slabs-dead-letter", 1, "%h %s")[0]
    check("slabwatch-reason=wrong-shape" in letter and "[[1, 2, 3]]" in letter, f"the dead letter is {letter}")

    metrics = get(f"{service.http}/metrics")
    check(re.search(r'^slabwatch_stream_weight\{stream="grid"} [01]\.', metrics, re.M), "/metrics has no weight")
    check('\nslabwatch_dead_letters_total{reason="wrong-shape"} 1' in metrics, "the dead letter was not counted")
    run("promtool", "check", "metrics", stdin=metrics)
print("30 slabs were judged, and one was dead-lettered")
