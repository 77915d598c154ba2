"""Seeded slabs and frames."""

import io
import json

import numpy as np
from PIL import Image


class Matrices:
    """A noisy pattern that swells and ebbs, with a spike in slab 150 and every 200 after it."""

    def __init__(self, seed: int, side: int) -> None:
        self._random = np.random.default_rng(seed)
        self._pattern = np.outer(*self._random.uniform(5, 15, (2, side)))
        self._made = 0

    def next(self, spike: bool = False) -> bytes:
        values = self._pattern * (1 + 0.2 * np.sin(self._made / 4)) + self._random.normal(0, 1, self._pattern.shape)
        if spike or self._made % 200 == 150:
            values[1, 2] += 500
        self._made += 1
        return json.dumps({"values": values.round(2).tolist()}).encode()


class Camera:
    """640×480 colour JPEGs of a still, grainy scene, which a block crosses in frames 36 to 39 of every 50."""

    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        coarse = Image.fromarray(self._random.integers(60, 200, (12, 16, 3), dtype=np.uint8))
        self._scene = np.asarray(coarse.resize((640, 480), Image.BICUBIC)).clip(10, 240)
        self._made = 0

    def next(self) -> bytes:
        pixels = self._scene + self._random.integers(0, 8, self._scene.shape, dtype=np.uint8)
        if 0 <= (step := self._made % 50 - 36) < 4:
            pixels[200:320, 100 * step : 100 * step + 80] = 0
        self._made += 1
        jpeg = io.BytesIO()
        Image.fromarray(pixels).save(jpeg, "JPEG", quality=85)
        return jpeg.getvalue()
