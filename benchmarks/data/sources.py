"""Reads the publishers' files, and turns every failure into one line that names the file."""

import csv
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np


class SourceError(Exception):
    """A source file is missing or malformed."""

    def __init__(self, path: Path, problem: str) -> None:
        super().__init__(" ".join(f"{path}: {problem}".splitlines()))


@contextmanager
def reading(path: Path, expected: str) -> Iterator[None]:
    """Blames the file for whatever goes wrong in the block, since parsers raise many types of error on bad input."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except SourceError:
        raise
    except (FileNotFoundError, NotADirectoryError):
        raise SourceError(path, "there is no such file; --help says what SOURCE must be") from None
    except Exception as error:
        raise SourceError(path, f"cannot be read as {expected}: {error}") from None


def read_table(path: Path, dtype: type = np.float64) -> np.ndarray:
    """Reads comma-separated numbers that have no header."""
    with reading(path, "rows of comma-separated numbers"), path.open() as file:
        return np.loadtxt(file, dtype=dtype, delimiter=",", ndmin=2)


def read_columns(path: Path, *names: str) -> list[list[str]]:
    """Reads the named columns of a CSV file that has a header."""
    with reading(path, "CSV"), path.open(newline="") as file:
        rows = [[row.get(name) for name in names] for row in csv.DictReader(file)]
    if not rows or any(None in row for row in rows):
        raise SourceError(path, f"must have a header, and rows with the columns {', '.join(names)}")
    return [list(column) for column in zip(*rows)]


def require_shape(path: Path, array: np.ndarray, *shape: int | None) -> np.ndarray:
    """Returns the array if it has the shape, in which None stands for any length above zero."""
    fits = array.ndim == len(shape) and all(wanted in (None, found) for wanted, found in zip(shape, array.shape))
    if not fits or not array.size:
        wanted = " x ".join(str(length or "N") for length in shape)
        raise SourceError(path, f"holds {' x '.join(map(str, array.shape)) or 1} values, but must hold {wanted}")
    return array


def require_counts(path: Path, array: np.ndarray) -> np.ndarray:
    """Returns the array as 16-bit counts, if nothing is lost by that."""
    if array.dtype.kind not in "iuf" or not np.all((array >= 0) & (array <= 65535) & (array == np.floor(array))):
        raise SourceError(path, "must hold only whole numbers from 0 to 65535")
    return array.astype(np.uint16, order="C")
