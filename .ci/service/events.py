"""The Enron e-mails, sent as events, give the slabs of an independent count and the verdicts of the CSV file's backtest.

Usage: events.py SCRATCH_FOLDER EMAILS
"""

import csv
import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

from harness.checking import check
from harness.processes import LAUNCHER, run, serving
from harness.topics import consume, produce, verdicts, verdicts_in, without

SETTINGS = ["--set=event-axes=from,to", "--set=event-interval=1mo"]
MAX_GAP = 100
Cells = Counter[tuple[str, str]]


def count(rows: list[dict[str, str]]) -> list[tuple[str, Cells]]:
    months: defaultdict[int, Cells] = defaultdict(Counter)
    for row in rows:
        months[12 * int(row["time"][:4]) + int(row["time"][5:7]) - 1][row["from"], row["to"]] += 1
    full = sorted(months)
    for before, after in zip(full, full[1:]):
        if after - before - 1 <= MAX_GAP:
            months.update({month: Counter() for month in range(before + 1, after)})
    return [(f"{month // 12}-{month % 12 + 1:02}-01T00:00:00Z", months[month]) for month in sorted(months)]


work, emails = Path(sys.argv[1]), sys.argv[2]
with open(emails, newline="") as file:
    table = list(csv.DictReader(file))
expected = count(table)
with serving(work, "--set=partitions=2", *SETTINGS) as service:
    events = (json.dumps({"time": row["time"], "from": int(row["from"]), "to": int(row["to"])}) for row in table)
    produce(service.broker, "events", events, "-k", "enron", "-X", "enable.idempotence=true")
    slabs = [
        (slab["time"], Counter({(sender, recipient): n for sender, recipient, n in slab["cells"]}))
        for slab in map(json.loads, consume(service.broker, "slabs", len(expected)))
    ]
    check(slabs == expected, "the slabs differ from the count")
    check(not consume(service.broker, "slabs-dead-letter"), "something was dead-lettered")

    live = without(verdicts(service.broker, len(expected)), "source", "stream")
    run(LAUNCHER, "backtest", emails, "--time=time", "--axes=from,to", "--every=1mo", "--out", work / "file")
    check(without(verdicts_in(work / "file"), "stream") == live, "the verdicts of the events differ from the backtest's")
    run(LAUNCHER, "backtest", "--topic=events", *SETTINGS, "--bootstrap-server", service.broker, "--out", work / "replay")
    check(without(verdicts_in(work / "replay"), "source", "stream") == live, "the verdicts of the events differ from their replay's")
print(f"{len(slabs)} slabs hold all {len(table)} e-mails, and give equal verdicts")
