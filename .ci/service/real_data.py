"""Real matrices and frames get the same verdicts through the broker as in a backtest, which loads no Kafka class.

Usage: real_data.py SCRATCH_FOLDER DATA_DIR
"""

import json
import sys
from pathlib import Path

from harness.checking import check
from harness.processes import LAUNCHER, run, serving
from harness.topics import verdicts_in, without

work, data = map(Path, sys.argv[1:])
with serving(work, "--set=partitions=2") as service:
    for file, stream, slabs in (("nyc-taxi-planted.npy", "taxi", 1464), ("highway/frames", "highway", 301)):
        run(LAUNCHER, "backtest", data / file, "--stream", stream, "--out", work / stream, JAVA_OPTS=f"-Xlog:class+load:file={work}/classes")
        check(" org.apache.kafka." not in (work / "classes").read_text(), "the backtest loaded Kafka classes")
        to_broker = ["--stream", stream, "--bootstrap-server", service.broker]
        run(LAUNCHER, "feed", data / file, *to_broker)
        live = [json.loads(line) for line in run(LAUNCHER, "tail", "--json", "--from-beginning", "--count", slabs, *to_broker).splitlines()]
        # These files have no times, so the live slabs take their records' timestamps.
        check(without(live, "source", "time") == without(verdicts_in(work / stream), "time"), f"the live verdicts of {file} differ from the backtest's")
        print(f"{file}: {len(live)} equal verdicts")
