"""Runs examples/hosts.yaml on real node exporters and a real Prometheus, loads this machine, and waits for the notification.

Only the addresses and the times are changed: a second stands for a minute. The second host is an exporter that reads a still
copy of /proc. Usage: hosts.py SCRATCH_FOLDER
"""

import json
import os
import sys
import time
from contextlib import ExitStack
from pathlib import Path

from harness.checking import wait_for
from harness.processes import free_address, get, process
from harness.stack import adapt, notified

WARM_SECONDS = 75

work = Path(sys.argv[1])
here, still, server, alertmanager, service = (free_address() for _ in range(5))
(work / "proc").mkdir()
for name in ("stat", "meminfo", "diskstats"):
    (work / "proc" / name).write_text(Path("/proc", name).read_text())
scraping = {"global": {"scrape_interval": "1s"}, "scrape_configs": [{"job_name": "node", "static_configs": [{"targets": [here, still]}]}]}
(work / "prometheus.yml").write_text(json.dumps(scraping))
config = adapt("examples/hosts.yaml", work, {
    "localhost:9090": server, "localhost:9093": alertmanager, "every: 1m": "every: 1s\n    delay: 1s", "[2m]": "[3s]", "consecutive: 5m": "consecutive: 5s",
})
collectors = ["--collector.disable-defaults", *(f"--collector.{name}" for name in ("cpu", "meminfo", "filesystem", "diskstats", "netdev"))]

with ExitStack() as started:
    delivered = started.enter_context(notified(work, alertmanager))
    started.enter_context(process(work / "here.log", "prometheus-node-exporter", *collectors, f"--web.listen-address={here}"))
    started.enter_context(process(work / "still.log", "prometheus-node-exporter", *collectors[:3], f"--path.procfs={work}/proc", f"--web.listen-address={still}"))
    started.enter_context(process(
        work / "service.log", "./slabwatch", "run", f"--config={config}", f"--http-port={service.split(':')[1]}", "--kafka-port=0", f"--data-dir={work}/data"))
    wait_for("the service", lambda: get(f"http://{service}/health/ready"))
    # Prometheus starts last, so that the load of the service's own start is not learned as usual.
    started.enter_context(process(
        work / "prometheus.log", "prometheus", f"--config.file={work}/prometheus.yml", f"--storage.tsdb.path={work}/nodes", f"--web.listen-address={server}"))
    time.sleep(WARM_SECONDS)
    assert json.loads(get(f"http://{service}/api/v1/streams"))["streams"][0]["shape"] == [2, 5]
    assert not delivered, delivered
    for core in range(os.cpu_count() or 1):
        started.enter_context(process(work / f"load-{core}.log", sys.executable, "-c", "while True: pass"))
    wait_for("the notification", lambda: delivered)
    assert [(alert["labels"]["instance"], " cpu rose " in alert["annotations"]["summary"]) for alert in delivered] == [(here, True)], delivered
    print(delivered[0]["annotations"]["summary"])
