"""Writes and reads topics with kcat, which is a client that shares no code with ours."""

import json
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any

from .processes import run


def produce(broker: str, topic: str, lines: Iterable[str], *options: object) -> None:
    run("kcat", "-b", broker, "-P", "-t", topic, *options, stdin="".join(f"{line}\n" for line in lines))


def consume(broker: str, topic: str, count: int | None = None, form: str = "%s") -> list[str]:
    """Waits for this many committed records, or else reads up to the topic's present end."""
    extent = ["-e"] if count is None else ["-c", count]
    return run("kcat", "-b", broker, "-C", "-q", "-t", topic, "-f", f"{form}\n", "-X", "isolation.level=read_committed", *extent).split("\n")[:-1]


def verdicts(broker: str, count: int | None = None) -> list[dict[str, Any]]:
    return [json.loads(line) for line in consume(broker, "alerts", count)]


def verdicts_in(folder: Path) -> list[dict[str, Any]]:
    """Returns the verdicts that a backtest has written."""
    return [json.loads(line) for line in (folder / "verdicts.jsonl").read_text().splitlines()]


def without(records: list[dict[str, Any]], *fields: str) -> list[dict[str, Any]]:
    return [{name: value for name, value in record.items() if name not in fields} for record in records]


def seconds(text: str) -> float:
    """Returns a record's time as seconds since 1970."""
    return datetime.fromisoformat(text.replace("Z", "+00:00")).timestamp()
