"""Reads history from a real Prometheus, and follows it through a kill of the feed and an outage.

Usage: source.py SCRATCH_FOLDER. The folder has the server's ca.pem and key.pem, and our client.pem and client-key.pem.
"""

import json
import math
import os
import random
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness.checking import wait_for
from harness.processes import free_address, process, serving
from harness.topics import seconds, verdicts, verdicts_in

PASSWORD = "open sesame"
BCRYPT_OF_PASSWORD = "$2b$04$4/6TA2hn2MaPqlJ/oyVIIuRiUlk7Sh8hlhxCXefkckn.NWru0wbZe"
MINUTES = 24 * 60
SPIKE, HOLE = 1200, range(700, 720)
START = 60 * (int(time.time()) // 60 - MINUTES - 60)

work = Path(sys.argv[1])
address = free_address()
server = ["--prometheus", f"https://{address}/prom", "--ca-file", str(work / "ca.pem"), f"--cert-file={work}/client.pem", f"--key-file={work}/client-key.pem"]
logged_in = os.environ | {"PROMETHEUS_BASIC_AUTH": f"ann:{PASSWORD}"}


def store_history() -> None:
    """Each of six cells has two pods. One cell has a spike, and for a while there is no sample at all."""
    noise = random.Random(1)
    lines = ["# TYPE queue_length gauge"]
    for n, (service, code, pod) in enumerate((s, c, p) for s in ("cart", "pay", "web") for c in ("200", "500") for p in "ab"):
        for minute in (minute for minute in range(MINUTES) if minute not in HOLE):
            value = (10 + n) * (3 + math.sin(minute / 20)) + noise.gauss(0, 1)
            value += 200 * (minute == SPIKE and (service, code) == ("pay", "500"))
            lines.append(f'queue_length{{service="{service}",code="{code}",pod="{pod}"}} {value} {START + 60 * minute}')
    (work / "history.txt").write_text("\n".join([*lines, "# EOF\n"]))
    command = ["promtool", "tsdb", "create-blocks-from", "openmetrics", work / "history.txt", work / "tsdb"]
    subprocess.run(command, check=True, capture_output=True)


@contextmanager
def prometheus() -> Iterator[None]:
    tls = {"cert_file": "ca.pem", "key_file": "key.pem", "client_auth_type": "RequireAndVerifyClientCert", "client_ca_file": "client.pem"}
    (work / "web.yml").write_text(json.dumps({"tls_server_config": tls, "basic_auth_users": {"ann": BCRYPT_OF_PASSWORD}}))
    (work / "empty.yml").write_text("")
    with process(
        work / "prometheus.log", "prometheus", f"--config.file={work}/empty.yml", f"--web.config.file={work}/web.yml",
        f"--storage.tsdb.path={work}/tsdb", f"--web.listen-address={address}", "--web.route-prefix=/prom",
    ):
        host, port = address.split(":")
        wait_for("Prometheus", lambda: socket.create_connection((host, int(port))).close() or True)
        yield


def backtest(query: str, *more: str, server: list[str] = server, environment: dict[str, str] = logged_in) -> tuple[int, str]:
    command = ["./slabwatch", "backtest", *server, "--query", query, "--out", str(work / "out"), *more]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert PASSWORD not in done.stdout + done.stderr
    return done.returncode, done.stderr


def verdicts_of(every: str) -> list[dict]:
    status, log = backtest("queue_length", "--axes=service,code", f"--every={every}", f"--from={START}", f"--to={START + 60 * MINUTES}")
    assert status == 0 and "are summed" in log, log
    return verdicts_in(work / "out")


def check_history() -> None:
    minutely = verdicts_of("1m")
    assert [seconds(verdict["time"]) for verdict in minutely] == [START + 60 * minute for minute in range(MINUTES)]
    assert minutely[SPIKE]["status"] == "alert" and minutely[SPIKE]["outliers"][0]["names"] == ["pay", "500"], minutely[SPIKE]
    assert minutely[HOLE[-1]].get("empty"), minutely[HOLE[-1]]
    assert len(verdicts_of("5s")) == 12 * MINUTES > 11_000
    for (status, log), words in (
        (backtest("queue_length", "--axes=team", "--from=2d"), "their labels are __name__, code, pod, service"),
        (backtest('queue_length{code="404"}', "--from=2d"), "the labels of queue_length are code, pod, service"),
        (backtest("rate(queue_length"), "parse error"),
        (backtest("up", environment=dict(os.environ)), "refused the login"),
        (backtest("up", server=server[:2]), "give --ca-file"),
        (backtest("up", server=server[:4]), "--cert-file"),
    ):
        assert status != 0 and words in log, log
    print("history is read step by step, and each mistake is named")


def judged_times() -> list[float]:
    return [seconds(verdict["time"]) for verdict in verdicts(service.broker)]


@contextmanager
def following() -> Iterator[subprocess.Popen]:
    """Its history is shorter than a restart takes, so only the topic can tell it where to go on."""
    command = ["./slabwatch", "feed", *server, "--query=vector(time())", "--every=1s", "--from=3s", "--follow", "--delay=1s"]
    with subprocess.Popen([*command, "--bootstrap-server", service.broker], env=logged_in) as feed:
        try:
            yield feed
        finally:
            feed.kill()


def catch_up() -> None:
    now = time.time()
    wait_for("the feed to reach the present", lambda: max(judged_times(), default=0) >= now)


def main() -> None:
    store_history()
    with prometheus():
        check_history()
        with following():
            catch_up()
    time.sleep(4)
    with following() as feed:
        for _ in range(2):
            time.sleep(3)
            with prometheus():
                catch_up()
        feed.terminate()
        assert feed.wait(30) == 0
    times = judged_times()
    assert times == [times[0] + n for n in range(len(times))], times
    print(f"{len(times)} steps came through a kill and two outages, with no gap and no double")


with serving(work, "--set=partitions=2") as service:
    main()
