"""Plants an incident in a running service, and follows it to the webhook and into every dashboard query.

Usage: live.py SCRATCH_FOLDER
"""

import json
import math
import random
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from harness.checking import wait_for
from harness.processes import free_address, get, serving
from harness.stack import Stack, running
from harness.topics import produce

AWKWARD = "shop \"é\" \\ it's <b>(a|b).* $1/{x}"
SLABS = 130
SPIKE = 100
CHOSEN = {"job": "slabwatch", "stream": AWKWARD, "cell": "2,3"}
START = 1000 * (int(time.time()) - SLABS)


def send(broker: str, stream: str, lines: list[str]) -> None:
    produce(broker, "slabs", lines, "-k", stream)


def slabs(spiked: bool, start: int = START) -> list[str]:
    noise = random.Random(1)
    lines = []
    for seq in range(SLABS):
        level = 2 + math.sin(seq / 2)
        values = [[50 + level * (10 + 5 * row + column) + noise.gauss(0, 1) for column in range(5)] for row in range(6)]
        values[2][3] += 500 if spiked and seq == SPIKE else 0
        lines.append(json.dumps({"time": start + 1000 * seq, "axisNames": ["host", "job"], "labels": {"team": "shop"}, "values": values}))
    return lines


def interpolate(query: str) -> str:
    """Fills in the variables as Grafana's regex format does."""
    for name, value in CHOSEN.items():
        query = query.replace("${" + name + ":regex}", re.sub(r"[\\^$*+?.()|[\]{}/]", r"\\\g<0>", value))
    return query.replace("$__rate_interval", "2m").replace("$__range", "1h")


def queries(dashboard: dict) -> Iterator[tuple[str, str, bool]]:
    """Yields each query's place, its text, and whether it is an instant query."""
    for panel in dashboard["panels"]:
        for target in panel.get("targets", []):
            yield panel["title"], target["expr"], target.get("instant", False)
    for annotation in dashboard["annotations"]["list"]:
        yield annotation["name"], annotation["expr"], False


def has_data(stack: Stack, query: str, instant: bool) -> bool:
    if instant:
        return any(map(math.isfinite, stack.values(query)))
    now = time.time()
    result = stack.api("query_range", {"query": query, "start": now - 60, "end": now, "step": 2})["result"]
    return any(math.isfinite(float(value)) for series in result for _, value in series["values"])


def check_dashboard(stack: Stack, file: Path) -> None:
    dashboard = json.loads(file.read_text())
    found = list(queries(dashboard))
    empty = [place for place, query, instant in found if not has_data(stack, interpolate(query), instant)]
    assert found and not empty, f"{file}: no data for {empty}"
    for variable in dashboard["templating"]["list"]:
        if variable["type"] == "query":
            series, label = interpolate(variable["query"]).removeprefix("label_values(").removesuffix(")").rsplit(", ", 1)
            offered = stack.api(f"label/{label}/values", {"match[]": series})
            assert CHOSEN[label] in offered, f"{file}: {label} offers {offered}"
    print(f"{file}: all {len(found)} queries return data")


def check_exposition(text: str) -> None:
    subprocess.run(["promtool", "check", "metrics"], input=text.encode(), check=True)
    exported = {name.removesuffix("_max") for name in re.findall(r"^# TYPE (slabwatch_\w+)", text, re.MULTILINE)}
    documented = set(re.findall(r"^\| `(slabwatch_\w+)", Path("docs/monitoring.md").read_text(), re.MULTILINE))
    # The service's one source has never been read.
    assert 'slabwatch_source_up{source="gone"} 0' in text
    documented.remove("slabwatch_source_last_step_timestamp_seconds")
    assert exported == documented, f"the manual and /metrics differ in {exported ^ documented}"


def follow_incident(work: Path, service: str, broker: str, alertmanager: str) -> None:
    # The incident opens while there is no Alertmanager yet.
    send(broker, AWKWARD, slabs(spiked=True)[: SPIKE + 5])
    send(broker, "backfill", slabs(spiked=True, start=START - 86_400_000)[: SPIKE + 5])
    wait_for("a post to fail", lambda: "slabwatch_notifications_waiting 1" in get(f"{service}/metrics"))
    with running(work, service.removeprefix("http://"), alertmanager) as stack:
        send(broker, "calm", slabs(spiked=False))
        send(broker, "odd\tname\n`\x1b", ['{"values": [1, 2]}', "not a slab"])

        def delivered(name: str, label: str) -> set[str]:
            return {alert["labels"][label] for alert in stack.delivered if alert["labels"]["alertname"] == name}

        wait_for("the incident at the webhook", lambda: AWKWARD in delivered("SlabwatchIncident", "stream"))
        wait_for("the incident's gauge", lambda: stack.values('count(slabwatch_incident_start_timestamp_seconds{place="2"})') == [2])
        send(broker, AWKWARD, slabs(spiked=True)[SPIKE + 5 :])
        wait_for("the dead letter at the webhook", lambda: delivered("SlabwatchDeadLetters", "reason") == {"malformed"})
        wait_for("every offset to be committed", lambda: stack.values("sum(slabwatch_committed_offset)") == [2 * SLABS + SPIKE + 7])
        assert stack.values("sum(slabwatch_lag_records)") == [0]
        assert stack.values("count(slabwatch_stream_status)") == [4]
        dip = stack.values(interpolate("slabwatch_stream_recent_min_weight{stream=~`${stream:regex}`} / slabwatch_stream_weight"))
        assert len(dip) == 1 and dip[0] < 0.5, f"the one-slab dip does not show: {dip}"
        assert stack.values('count(slabwatch_stream_blame{kind="cell", place="[2, 3]"})') == [2]

        cell = 'slabwatch_cell_{}{{stream="calm", host="2", axis_job="3"}}'
        lower, value, upper = (stack.values(cell.format(gauge)) for gauge in ("lower", "value", "upper"))
        assert value == [json.loads(slabs(spiked=False)[-1])["values"][2][3]] and lower < value < upper, (lower, value, upper)

        check_exposition(get(f"{service}/metrics"))
        for file in sorted(Path("grafana/dashboards").glob("*.json")):
            check_dashboard(stack, file)

        wait_for("the incident to be resolved", lambda: any(alert["status"] == "resolved" for alert in stack.delivered))
        pages = [alert for alert in stack.delivered if alert["labels"]["alertname"] != "SlabwatchDeadLetters"]
        assert [(page["labels"]["stream"], page["status"]) for page in pages] == [(AWKWARD, "firing"), (AWKWARD, "resolved")], pages
        assert re.match(r"\[2, 3\] is 5\d\d against [\d.]+ expected", pages[0]["annotations"]["cells"]), pages[0]
        assert (pages[0]["labels"]["host"], pages[0]["labels"]["team"]) == ("2", "shop"), pages[0]
        assert pages[0]["generatorURL"].startswith(f"{service}/#stream=shop"), pages[0]
        print("the incident paged once, named its cell and was resolved; the dead letter paged too")


def main(work: Path) -> None:
    alertmanager = free_address()
    # The source is no Prometheus, so it cannot be read.
    (work / "sources.yaml").write_text(f"sources: [{{name: gone, prometheus: 'http://{alertmanager}/nothing', query: up}}]")
    settings = ["partitions=2", "metrics-window=300", "cell-metrics=2", f"alertmanager-url=http://{alertmanager}"]
    with serving(work, f"--config={work}/sources.yaml", *(f"--set={setting}" for setting in settings)) as service:
        follow_incident(work, service.http, service.broker, alertmanager)


main(Path(sys.argv[1]))
