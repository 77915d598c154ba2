"""Prometheus, Alertmanager and a webhook on loopback, with the shipped files changed only in addresses and intervals."""

import json
import shutil
import threading
import urllib.parse
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from typing import Any

from .checking import wait_for
from .processes import free_address, get, process, require_free


@dataclass
class Stack:
    prometheus: str
    delivered: list[dict[str, Any]]

    def api(self, path: str, parameters: dict[str, object]) -> Any:
        return json.loads(get(f"http://{self.prometheus}/api/v1/{path}?{urllib.parse.urlencode(parameters)}"))["data"]

    def values(self, query: str) -> list[float]:
        return [float(series["value"][1]) for series in self.api("query", {"query": query})["result"]]


def adapt(shipped: str, folder: Path, changes: dict[str, str]) -> Path:
    text = Path(shipped).read_text()
    for old, new in changes.items():
        assert old in text, f"{shipped} no longer has {old}"
        text = text.replace(old, new)
    copy = folder / Path(shipped).name
    copy.write_text(text)
    return copy


@contextmanager
def notified(work: Path, alertmanager: str) -> Iterator[list[dict[str, Any]]]:
    """Runs an Alertmanager at this address, and gives the list of the alerts that its receiver has had."""
    delivered: list[dict[str, Any]] = []

    class Webhook(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            delivered.extend(json.loads(self.rfile.read(int(self.headers["Content-Length"])))["alerts"])
            self.send_response(200)
            self.end_headers()

    with ExitStack() as started:
        webhook = started.enter_context(HTTPServer(("127.0.0.1", 0), Webhook))
        threading.Thread(target=webhook.serve_forever, daemon=True).start()
        started.callback(webhook.shutdown)
        routes = adapt("deploy/alertmanager/alertmanager.yml", work, {
            "127.0.0.1:5001": f"127.0.0.1:{webhook.server_port}",
            "group_wait: 10s": "group_wait: 1s",
            "group_interval: 30s": "group_interval: 1s",
        })
        started.enter_context(process(
            work / "alertmanager.log", "prometheus-alertmanager", f"--config.file={routes}",
            f"--storage.path={work}/alertmanager", f"--web.listen-address={alertmanager}", "--cluster.listen-address="))
        yield delivered


@contextmanager
def running(work: Path, service: str, alertmanager: str) -> Iterator[Stack]:
    scraping = adapt("deploy/prometheus/prometheus.yml", work, {
        "slabwatch:8080": service,
        "alertmanager:9093": alertmanager,
        "_interval: 15s": "_interval: 2s",
    })
    shutil.copy("deploy/prometheus/rules.yml", work)
    address = free_address()
    with notified(work, alertmanager) as delivered, process(
        work / "prometheus.log", "prometheus", f"--config.file={scraping}", f"--storage.tsdb.path={work}/prometheus", f"--web.listen-address={address}",
    ):
        stack = Stack(address, delivered)
        wait_for("the first scrape", lambda: stack.values("up") == [1])
        yield stack


@contextmanager
def watched_host(work: Path) -> Iterator[None]:
    """Runs node_exporter, and a Prometheus and an Alertmanager on their usual ports, as the README takes for granted."""
    exporter = free_address()
    scraping = {"global": {"scrape_interval": "1s"}, "scrape_configs": [{"job_name": "node", "static_configs": [{"targets": [exporter]}]}]}
    (work / "nodes.yml").write_text(json.dumps(scraping))
    require_free(9090, 9093)
    with (
        notified(work, "127.0.0.1:9093"),
        process(work / "exporter.log", "prometheus-node-exporter", "--collector.disable-defaults", "--collector.cpu", "--collector.meminfo", f"--web.listen-address={exporter}"),
        process(work / "prometheus.log", "prometheus", f"--config.file={work}/nodes.yml", f"--storage.tsdb.path={work}/nodes", "--web.listen-address=127.0.0.1:9090"),
    ):
        yield
