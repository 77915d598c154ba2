"""Parses the arguments of benchmarks/prepare, and runs it."""

import argparse
import sys
import textwrap
from pathlib import Path

from .catalogue import DATA_SETS
from .checksums import PUBLISHED, checksum
from .layout import write
from .planter import plant
from .sources import SourceError

USAGE = """%(prog)s NAME SOURCE DATA_DIR
       %(prog)s plant FILE.npy DATA_DIR [--seed N] [--count N]"""
DESCRIPTION = """\
Turns a public data set that you have downloaded into the layout that benchmarks/run reads, and says whether
the result is the data behind the published figures. It downloads nothing. It needs NumPy, and SciPy for the
two MATLAB files. A missing or malformed source file gives exit status 2, and nothing is written."""
PLANT = """\
FILE.npy holds matrices of counts, with time as its first axis, such as nyc-taxi.npy or hangzhou-metro.npy.
Synthetic incidents are added to a copy, FILE-planted.npy, and listed in FILE-planted.labels.csv."""


def main(arguments: list[str]) -> int:
    options = _parse(arguments)
    name = options.name
    try:
        if name == "plant":
            files = plant(options.source, 1 if options.seed is None else options.seed, options.count)
            name = f"{options.source.stem}-planted"
        else:
            files = DATA_SETS[name].prepare(options.source)
        write(files, options.folder)
    except SourceError as error:
        print(f"prepare: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"prepare: {error.filename or options.folder}: cannot be written: {error.strerror}", file=sys.stderr)
        return 2

    print(f"Wrote {name} to {options.folder}.")
    if name in PUBLISHED and options.seed in (None, 1) and options.count is None:
        if checksum(files) == PUBLISHED[name]:
            print("It is the data behind the published figures.")
        else:
            print("It differs from the data behind the published figures, so yours may differ too.", file=sys.stderr)
    return 0


def _parse(arguments: list[str]) -> argparse.Namespace:
    entries = {name: data_set.source for name, data_set in DATA_SETS.items()} | {"plant": PLANT}
    parser = argparse.ArgumentParser(
        prog="benchmarks/prepare",
        usage=USAGE,
        description=DESCRIPTION,
        epilog="names:\n" + "\n".join(f"  {name}\n{textwrap.indent(text, '    ')}" for name, text in entries.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("name", metavar="NAME", choices=entries, help="This is one of the names below.")
    parser.add_argument("source", metavar="SOURCE", type=Path, help="This is the download, as described below.")
    parser.add_argument("folder", metavar="DATA_DIR", type=Path, help="The result goes in this folder.")
    parser.add_argument("--seed", metavar="N", type=int, help="This seeds plant. The default is 1.")
    parser.add_argument(
        "--count", metavar="N", type=int, help="Plants N incidents. The default is 6%% of the slabs, and at least 30."
    )
    options = parser.parse_args(arguments)
    if options.name != "plant" and (options.seed, options.count) != (None, None):
        parser.error("--seed and --count are only for plant")
    if options.seed is not None and options.seed < 0:
        parser.error("--seed must be at least 0")
    if options.count is not None and options.count < 1:
        parser.error("--count must be at least 1")
    return options
