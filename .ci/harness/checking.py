"""How a check waits, and how it fails."""

import time
from collections.abc import Callable


class Failed(Exception):
    """The product did not do what it should."""


def check(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failed(otherwise)


def wait_for(what: str, done: Callable[[], object], seconds: float = 150) -> None:
    """Tries again and again, also while a server refuses the connection. A slow test is tried less often."""
    deadline = time.monotonic() + seconds
    trouble = ""
    while True:
        started = time.monotonic()
        try:
            if done():
                return
        except OSError as error:
            trouble = f": {error}"
        check(time.monotonic() < deadline, f"waited {seconds:.0f} s in vain for {what}{trouble}")
        time.sleep(min(0.3, 0.05 + 5 * (time.monotonic() - started)))
