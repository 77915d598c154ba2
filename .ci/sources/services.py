"""Runs examples/services.yaml on two simulated weeks in a real VictoriaMetrics, whose limits and held-back steps it also checks.

Usage: services.py SCRATCH_FOLDER [SEED...]
"""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import estate
from harness.checking import wait_for
from harness.processes import NO_PROXY, free_address, get, process, run
from harness.stack import adapt
from harness.topics import seconds, verdicts_in

MOST_OTHERS = 5

work = Path(sys.argv[1])


@contextmanager
def victoria_metrics(name: str, series: Iterable[tuple[dict[str, str], list[int], list[float]]], *flags: str) -> Iterator[str]:
    """Starts a server that has these series, each with its times in seconds and its values, and gives its address."""
    address = free_address()
    with process(work / "victoria.log", "victoria-metrics", f"-storageDataPath={work}/{name}", f"-httpListenAddr={address}", *flags):
        url = f"http://{address}"
        wait_for("VictoriaMetrics", lambda: get(f"{url}/health"))
        lines = [json.dumps({"metric": labels, "timestamps": [1000 * t for t in times], "values": values}) for labels, times, values in series]
        NO_PROXY.open(f"{url}/api/v1/import", "\n".join(lines).encode()).close()
        wait_for("the import", lambda: get(f"{url}/internal/force_flush") or json.loads(get(f"{url}/api/v1/series/count"))["data"] == [len(lines)])
        time.sleep(1)
        yield url


def backtest(*options: str) -> tuple[list[dict], list[dict]]:
    """Returns the verdicts and the incidents."""
    run("./slabwatch", "backtest", *options, "--out", work / "out")
    return verdicts_in(work / "out"), [json.loads(line) for line in (work / "out" / "incidents.jsonl").read_text().splitlines()]


def check_example(seed: int) -> None:
    start = 60 * (int(time.time()) // 60 - estate.MINUTES - 10)
    times = list(range(start, start + 60 * estate.MINUTES, 60))
    series = ((labels, times, values.tolist()) for labels, values in estate.counters(seed))
    with victoria_metrics(f"estate-{seed}", series) as url:
        config = adapt("examples/services.yaml", work, {"http://localhost:9090": url})
        verdicts, incidents = backtest(f"--config={config}", "--source=services", f"--from={times[2]}", f"--to={times[-1]}")
    assert [seconds(verdict["time"]) for verdict in verdicts] == times[2:-1]
    # Each place at fault is notified by itself, and an incident that has none is notified as a whole.
    others = [
        (suspect.get("names", incident["headline"]), int(seconds(suspect.get("since", incident["start"])) - start) // 60)
        for incident in incidents
        for suspect in [suspect for suspect in incident["suspects"] if suspect["atFault"]] or [{}]
    ]
    for fault in estate.faults(seed):
        found = [(names, minute) for names, minute in others if names == [fault.service, fault.measure] and minute in fault.minutes]
        assert found, f"seed {seed}: {fault} is not notified"
        others.remove(found[0])
    print(f"seed {seed}: all three faults are notified, and {len(others)} others: {others}")
    assert len(others) <= MOST_OTHERS


def check_limits() -> None:
    """The server has a sample for each second up to a minute ahead, whose value is its own time."""
    times = list(range(int(time.time()) - 90_000, int(time.time()) + 60))
    clock = ({"__name__": "clock.seconds"}, times, [float(t) for t in times])
    with victoria_metrics("clock", [clock], "-search.latencyOffset=45s", "-search.maxSamplesPerQuery=30000") as url:
        now = int(time.time())
        held = json.loads(get(f"{url}/api/v1/query_range?query=clock.seconds&start={now - 100}&end={now}&step=1"))["data"]["result"][0]["values"]
        assert float(held[-1][1]) < now - 40, "this VictoriaMetrics does not hold its newest steps back"
        verdicts, _ = backtest(f"--prometheus={url}", "--query=clock.seconds", "--every=5s", "--from=1d")
    assert "cannot select more than" in (work / "victoria.log").read_text()
    assert [seconds(verdict["time"]) - seconds(verdicts[0]["time"]) for verdict in verdicts] == list(range(0, 5 * len(verdicts), 5))
    assert verdicts[0]["stream"] == "clock.seconds"
    assert now - 60 < seconds(verdicts[-1]["time"]) <= time.time() - 45, verdicts[-1]
    print("a page over the limit of VictoriaMetrics is shortened, and the steps that it holds back are not read")


check_limits()
for own_seed in sys.argv[2:] or ["0"]:
    check_example(int(own_seed))
