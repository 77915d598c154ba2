"""Takes a range of frames, and their ground truth, from two videos of CDnet 2014."""

from pathlib import Path

from .layout import Files
from .sources import SourceError, reading

SIGNATURES = {".jpg": b"\xff\xd8\xff", ".png": b"\x89PNG"}


def highway(source: Path) -> Files:
    return _clip(source / "baseline" / "highway", 1050, 1350)


def traffic(source: Path) -> Files:
    return _clip(source / "cameraJitter" / "traffic", 950, 1050)


def _clip(video: Path, first: int, last: int) -> Files:
    files = {}
    for number in range(first, last + 1):
        frame, truth = f"in{number:06}.jpg", f"gt{number:06}.png"
        files[f"{video.name}/frames/{frame}"] = _read_image(video / "input" / frame)
        files[f"{video.name}/truth/{truth}"] = _read_image(video / "groundtruth" / truth)
    return files


def _read_image(path: Path) -> bytes:
    with reading(path, "an image"):
        content = path.read_bytes()
    if not content.startswith(SIGNATURES[path.suffix]):
        raise SourceError(path, f"is not a {path.suffix} image")
    return content
