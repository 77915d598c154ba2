"""A replay beside the service gives its verdicts, and a long topic needs no more heap.

Usage: replay.py SCRATCH_FOLDER [TAXI_FILE]
"""

import json
import random
import subprocess
import sys
from pathlib import Path

from harness.checking import check
from harness.processes import LAUNCHER, run, serving
from harness.topics import produce

# These records are over twice the heap that their replay gets.
RECORDS = 400_000

work = Path(sys.argv[1])
with serving(work, "--set=partitions=2") as service:
    to_broker = ["--bootstrap-server", service.broker]
    noise = random.Random(1)
    slabs = (json.dumps({"id": f"{n:0300}", "values": [round(noise.random(), 6) for _ in range(3)]}) for n in range(RECORDS))
    produce(service.broker, "slabs-archive", slabs, "-k", "long")
    (work / "labels.csv").write_text("from,to\n1000,1010\n")
    run(LAUNCHER, "backtest", *to_broker, "--topic=slabs-archive", "--labels", work / "labels.csv", "--out", work / "long", JAVA_OPTS="-Xmx64m")
    check(json.loads((work / "long/summary.json").read_text())["labels"]["scored"] == RECORDS, "the long topic was not replayed whole")

    for taxi in sys.argv[2:]:
        run(LAUNCHER, "feed", taxi, "--stream=taxi", *to_broker)
        run(LAUNCHER, "backtest", *to_broker, "--topic=slabs", "--out", work / "taxi")
        live = run(LAUNCHER, "tail", "--json", "--from-beginning", "--count=1464", *to_broker)
        check(live == (work / "taxi/verdicts.jsonl").read_text(), "the replay's verdicts differ from the service's")

unanswered = subprocess.run([LAUNCHER, "backtest", *to_broker, "--topic=slabs", f"--out={work}/none"], capture_output=True, text=True, timeout=240)
check(unanswered.returncode != 0 and to_broker[1] in unanswered.stderr, f"a stopped broker was not named: {unanswered.stderr}")
print("the replays are whole, and a stopped broker is named")
