"""The processes that checks start on loopback, and how to ask them over HTTP."""

import os
import re
import signal
import socket
import subprocess
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from .checking import check, wait_for

LAUNCHER = str(Path(__file__).resolve().parents[2] / "slabwatch")
NO_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def require_free(*ports: int) -> None:
    """Fails if somebody else's server has one of these ports, so that no check talks to it."""
    for port in ports:
        socket.create_server(("127.0.0.1", port)).close()


def free_address() -> str:
    return f"127.0.0.1:{free_port()}"


def get(url: str) -> str:
    try:
        with NO_PROXY.open(url, timeout=60) as reply:
            return reply.read().decode()
    except urllib.error.HTTPError as error:
        raise ConnectionError(f"{url}: {error.read().decode()}") from error


def status(url: str, method: str = "GET", **headers: str) -> int:
    try:
        with NO_PROXY.open(urllib.request.Request(url, method=method, headers=headers), timeout=60) as reply:
            return reply.status
    except urllib.error.HTTPError as error:
        return error.code


def run(*command: object, stdin: str = "", **variables: str) -> str:
    """Runs a command to its end, which must be a success, and returns its standard output."""
    words = [str(word) for word in command]
    done = subprocess.run(words, input=stdin, capture_output=True, text=True, errors="replace", timeout=300, env=os.environ | variables)
    check(done.returncode == 0, f"{' '.join(words)} ended with status {done.returncode}: {done.stderr[-2000:]}")
    return done.stdout


@contextmanager
def process(log: Path, *command: str) -> Iterator[subprocess.Popen]:
    """Keeps a command running for as long as the context lasts."""
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as child:
        try:
            yield child
        except BaseException:
            print(log.read_text()[-2000:])
            raise
        finally:
            child.terminate()


class Program:
    """A command that can be ended and started again. It keeps its data, temporary files and log in one folder.

    An empty heap size leaves the choice to the launcher. As a context, the program is killed at the end, and its log is shown after a failure.
    """

    def __init__(self, folder: Path, heap: str, command: list[str]) -> None:
        self.data, self.temporary, self.log = folder / "data", folder / "tmp", folder / "log"
        self.temporary.mkdir(parents=True)
        self._java = f"{os.environ.get('JAVA_OPTS', '')} {heap and f'-Xmx{heap}'} -Djava.io.tmpdir={self.temporary}"
        self._command = command
        self._process: subprocess.Popen[bytes] | None = None
        self._log_start = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        self.kill()
        if failure and self.log.exists():
            print(f"-- {self.log}", *self.output().splitlines()[-50:], sep="\n")

    def launch(self, *arguments: str) -> None:
        with self.log.open("ab") as log:
            self._log_start = log.tell()
            self._process = subprocess.Popen(
                [*self._command, *arguments], stdout=log, stderr=log, env=os.environ | {"JAVA_OPTS": self._java}
            )

    def output(self) -> str:
        """Returns what it has printed since it last started."""
        return self.log.read_bytes()[self._log_start :].decode(errors="replace")

    def has_ended(self) -> bool:
        return self._process is None or self._process.poll() is not None

    def check_alive(self) -> None:
        if self._process and (status := self._process.poll()) is not None:
            check(False, f"the process with {self.log} ended with status {status}")

    def kill(self) -> None:
        if self._process:
            self._process.kill()
            self.exit_status()

    def freeze(self) -> None:
        assert self._process
        self._process.send_signal(signal.SIGSTOP)

    def thaw(self) -> None:
        assert self._process
        self._process.send_signal(signal.SIGCONT)

    def stop(self) -> None:
        assert self._process
        self._process.terminate()
        check(self.exit_status() == 0, "SIGTERM did not give status 0")

    def exit_status(self) -> int:
        process = self._process
        assert process
        wait_for("the process to end", lambda: process.poll() is not None)
        self._process = None
        return process.returncode

    def peak_megabytes(self) -> int:
        """Returns the most memory that has been resident, on the heap and off it."""
        assert self._process
        return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{self._process.pid}/status").read_text())[0]) >> 10


class EmbeddedBroker(Program):
    def __init__(self, folder: Path, *arguments: str, launcher: str = LAUNCHER) -> None:
        port = free_port()
        super().__init__(folder, "1g", [launcher, "broker", "--kafka-port", str(port), "--data-dir", str(folder / "data"), *arguments])
        self.address = f"127.0.0.1:{port}"

    def start(self) -> None:
        self.launch()
        wait_for("the broker", lambda: self.check_alive() or "listens on" in self.output())


class Service(Program):
    """The command `run`. Its `launcher` and `http_port` may be changed between one start and the next."""

    def __init__(self, folder: Path, heap: str, arguments: list[str], launcher: str = LAUNCHER) -> None:
        super().__init__(folder, heap, [])
        self.launcher, self.http_port = launcher, 0
        self._arguments = ["--data-dir", str(self.data), *arguments]

    def launch(self, *arguments: str) -> None:
        super().launch(self.launcher, "run", "--http-port", str(self.http_port), *self._arguments, *arguments)

    def start(self, *arguments: str) -> None:
        """Launches it, and waits until it is ready."""
        self.launch(*arguments)
        wait_for("the service", lambda: self.check_alive() or (self.broker and self.http and get(f"{self.http}/health/ready")))

    @property
    def broker(self) -> str:
        return self._logged(r"reading topic.* at (\S+)\n")

    @property
    def http(self) -> str:
        return self._logged(r"health are at (http://\S+)/\n")

    def judged(self) -> int:
        """Returns the number of slabs that this process has judged, committed or not."""
        if not self.http:
            return 0
        return int(float(re.findall(r"^slabwatch_slabs_judged_total (\S+)", get(f"{self.http}/metrics"), re.M)[0]))

    def rebalances(self) -> int:
        return len(re.findall(r"judging \d+ of the", self.output()))

    def _logged(self, pattern: str) -> str:
        found = re.search(pattern, self.output())
        return found[1] if found else ""


@contextmanager
def serving(work: Path, *arguments: str) -> Iterator[Service]:
    """Runs the service with its embedded broker, and checks that it stops cleanly at the end."""
    with Service(work / "service", "", []) as service:
        service.start("--kafka-port=0", *arguments)
        yield service
        service.stop()
