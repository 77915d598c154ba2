"""Prints a CSV file's e-mails as events, or checks the slabs on standard input against its own count of them."""

import csv
import json
import sys
from collections import Counter, defaultdict

MAX_GAP = 100
Cells = Counter[tuple[str, str]]


def count(rows: list[dict[str, str]]) -> list[tuple[str, Cells]]:
    months: defaultdict[int, Cells] = defaultdict(Counter)
    for row in rows:
        months[12 * int(row["time"][:4]) + int(row["time"][5:7]) - 1][row["from"], row["to"]] += 1
    full = sorted(months)
    for before, after in zip(full, full[1:]):
        if after - before - 1 <= MAX_GAP:
            months.update({month: Counter() for month in range(before + 1, after)})
    return [(f"{month // 12}-{month % 12 + 1:02}-01T00:00:00Z", months[month]) for month in sorted(months)]


def main(command: str, path: str) -> None:
    with open(path, newline="") as file:
        rows = list(csv.DictReader(file))
    if command == "events":
        for row in rows:
            print(json.dumps({"time": row["time"], "from": int(row["from"]), "to": int(row["to"])}))
        return
    slabs = [
        (slab["time"], Counter({(sender, recipient): n for sender, recipient, n in slab["cells"]}))
        for slab in map(json.loads, sys.stdin)
    ]
    if slabs != count(rows):
        sys.exit("the slabs differ from the count")
    print(f"{len(slabs)} slabs hold all {len(rows)} e-mails")


if __name__ == "__main__":
    main(*sys.argv[1:])
