"""Writes the codec tests' fixtures with NumPy and Pillow, so that the readers are tested on other programs' files."""

from pathlib import Path

import numpy as np
from PIL import Image

FOLDER: Path = Path(__file__).parent.parent / "resources" / "fixtures"


def write_arrays() -> None:
    cube = np.arange(24).reshape(2, 3, 4)
    for code in ("i1", "<i2", ">i4", "<i8", "<f2", ">f4", "<f8"):
        np.save(FOLDER / f"signed-{code.replace('<', 'le-').replace('>', 'be-')}.npy", (cube - 12).astype(code))
    np.save(FOLDER / "signed-fortran.npy", np.asfortranarray((cube - 12).astype(">f8")))
    for code in ("u1", "u2", "u4", "u8"):
        np.save(FOLDER / f"largest-{code}.npy", np.array([1, np.iinfo(code).max], code))
    np.save(FOLDER / "bool.npy", np.array([True, False]))
    np.save(FOLDER / "complex.npy", np.array([1j]))


def write_images() -> None:
    colour = Image.fromarray(np.arange(0, 180, 10, dtype="u1").reshape(2, 3, 3))
    colour.save(FOLDER / "colour-plain.png")
    colour.convert("RGBA").save(FOLDER / "colour-alpha.png")
    colour.quantize(6).save(FOLDER / "colour-palette.png")
    grey = Image.fromarray(np.arange(0, 60, 10, dtype="u1").reshape(2, 3))
    grey.save(FOLDER / "grey-plain.png")
    grey.convert("LA").save(FOLDER / "grey-alpha.png")
    grey.convert("P").save(FOLDER / "grey-palette.png")
    Image.fromarray(np.array([[0, 300, 65535]], "u2")).save(FOLDER / "sixteen-bits.png")
    Image.new("RGB", (48, 32), (200, 100, 20)).save(FOLDER / "orange.jpg", quality=95)


if __name__ == "__main__":
    write_arrays()
    write_images()
