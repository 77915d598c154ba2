"""Runs the shell commands of a page of the manual as they are written, and compares what they print with the page.

A command whose comment says "until Ctrl-C" goes on in the background. A block of text must match what has been printed
so far, line by line, where a number stands for any number and "…" for any text. A page's path may be
followed by "#" and a heading, to start there.
"""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

from harness.checking import check, wait_for
from harness.processes import get, require_free
from harness.stack import watched_host

BLOCK = re.compile(r"^```(sh|text)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PATIENCE = 120


class Terminal:
    """Runs commands in one folder, and collects all that they print in one file."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.log = folder, folder / "printed"
        self.background: dict[str, subprocess.Popen[bytes]] = {}
        self.log.write_text("")

    def run(self, command: str) -> None:
        print("$", command, flush=True)
        if command.startswith("./slabwatch run"):
            self.stop(lambda other: other.startswith("./slabwatch"))
        printed = len(self.log.read_bytes())
        with self.log.open("ab") as log:
            process = subprocess.Popen(["bash", "-o", "pipefail", "-c", command], cwd=self.folder, stdout=log, stderr=log)
        if "until Ctrl-C" not in command:
            check(process.wait(PATIENCE) == 0, "the command failed")
            return
        self.background[command] = process
        self.wait_for("its first line", lambda: len(self.log.read_bytes()) > printed)
        if command.startswith(("./slabwatch run", "./slabwatch demo")):
            self.wait_for("the service", lambda: get("http://127.0.0.1:8080/health/ready"))

    def expect(self, line: str) -> None:
        pattern = re.sub(r"(\\-)?\d+(\\\.\d+)?", r"-?[\\d.]+", re.escape(line.strip())).replace("…", ".*")
        self.wait_for(f"the line: {line}", lambda: bool(re.search(pattern, self.log.read_text(errors="replace"))))

    def wait_for(self, what: str, test: Callable[[], object]) -> None:
        def done() -> object:
            running = all(process.poll() is None for process in self.background.values())
            check(running or test(), f"a command ended before {what}")
            return test()

        wait_for(what, done, PATIENCE if self.background else 0)

    def stop(self, chosen: Callable[[str], bool]) -> None:
        for command in reversed([command for command in self.background if chosen(command)]):
            process = self.background.pop(command)
            process.send_signal(signal.SIGTERM)
            process.wait(PATIENCE)


def follow(place: str, folder: Path) -> None:
    page, _, heading = place.partition("#")
    text = Path(page).read_text()
    folder.mkdir()
    for name in ("slabwatch", "examples"):
        (folder / name).symlink_to(Path(name).resolve())
    terminal = Terminal(folder)
    blocks = BLOCK.findall(text[text.index(f"# {heading}") :])
    require_free(*{int(port) for _, block in blocks for port in re.findall(r"(?:127\.0\.0\.1|localhost):(\d+)", block)})
    with watched_host(folder) if any("hosts.yaml" in block for _, block in blocks) else nullcontext():
        try:
            for language, block in blocks:
                for line in block.replace("\\\n", " ").splitlines():
                    if language == "text":
                        terminal.expect(line)
                    # CI has run the build's own command already.
                    elif not line.startswith("mvn verify"):
                        terminal.run(line)
        except Exception:
            print(terminal.log.read_text(errors="replace")[-4000:])
            raise
        finally:
            terminal.stop(lambda command: True)


os.environ["no_proxy"] = "localhost,127.0.0.1"
follow(sys.argv[1], Path(sys.argv[2]))
