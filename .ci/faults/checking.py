"""How a scenario waits, and how it fails."""

import time
from collections.abc import Callable


class Failed(Exception):
    """The product did not do what it should."""


def check(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failed(otherwise)


def wait_for(what: str, done: Callable[[], object], seconds: float = 150) -> None:
    deadline = time.monotonic() + seconds
    while not done():
        check(time.monotonic() < deadline, f"waited {seconds:.0f} s in vain for {what}")
        time.sleep(0.05)
