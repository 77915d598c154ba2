"""Loads a pickled NumPy array without letting the pickle run any other code."""

import pickle
from pathlib import Path
from typing import Any

import numpy as np

from .sources import SourceError, reading


def _latin1(text: str, encoding: str) -> bytes:
    """Stands in for codecs.encode, through which protocol 2 stores an array's bytes."""
    if encoding != "latin1":
        raise pickle.UnpicklingError(f"the encoding {encoding} is not that of a NumPy array")
    return text.encode("latin1")


# NumPy has moved the two functions between modules, so they are taken from how it pickles an array today.
_ADMITTED = {
    ("numpy", "ndarray"): np.ndarray,
    ("numpy", "dtype"): np.dtype,
    ("numpy.core.multiarray", "_reconstruct"): np.zeros(1).__reduce__()[0],
    ("numpy.core.numeric", "_frombuffer"): np.zeros(1).__reduce_ex__(5)[0],
    ("_codecs", "encode"): _latin1,
}


class _ArrayUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        admitted = _ADMITTED.get((module.replace("numpy._core.", "numpy.core."), name))
        if admitted is None:
            raise pickle.UnpicklingError(f"it asks for {module}.{name}, and only NumPy arrays are admitted")
        return admitted


def read_pickled_array(path: Path) -> np.ndarray:
    with reading(path, "a pickled NumPy array"), path.open("rb") as file:
        array = _ArrayUnpickler(file, encoding="latin1").load()
    if not isinstance(array, np.ndarray) or array.dtype.kind not in "biuf":
        raise SourceError(path, "must hold a NumPy array of numbers")
    return array
