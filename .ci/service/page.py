"""The live page works in a browser, through a restart with a lost disk, and answers only to local names.

Usage: page.py SCRATCH_FOLDER
"""

import shutil
import subprocess
import sys
from pathlib import Path

from harness.checking import check
from harness.processes import serving, status

work = Path(sys.argv[1])
(work / "token").write_text("open-sesame\n")
with serving(work, "--set=partitions=2", f"--set=command-token-file={work}/token") as service:
    http, broker = service.http, service.broker
    with subprocess.Popen(["node", ".ci/browser/live.js", http, broker], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as browser:
        try:
            check(browser.stdout and browser.stdout.readline(), "the live page did not work before the restart")
            service.stop()
            shutil.rmtree(service.data / "state")
            service.http_port = int(http.rpartition(":")[2])
            service.start(f"--kafka-port={broker.rpartition(':')[2]}", "--set=partitions=2")
            browser.communicate("restarted\n")
            check(browser.returncode == 0, "the live page did not work after the restart")
        finally:
            browser.terminate()

    check(status(f"{http}/page/streams", "POST") == 405, "the page took a POST")
    for route in ("page/streams", "api/v1/streams"):
        check(status(f"{http}/{route}", Host="example.test") == 403, f"{route} answered to a foreign name")
    check(status(f"{http}/metrics", Host="example.test") == 200, "metrics need a local name")
