"""Recognises the data on which the published figures were measured."""

import hashlib
import io

import numpy as np

from .layout import Files

PUBLISHED = {
    "servers": "0b01cef8424b6a71e6ee481771dc9415",
    "machines": "1d8dd8d29e9fb79c423d96329bae7758",
    "services": "831f82c05c4ee9e9d4b22dab8332eff7",
    "series": "606518ab887cb6114d1dbb1887d3f039",
    "network": "3c59b85becd430c2f5f38e67fa625e55",
    "nyc-taxi": "ca18a01538e3cd79501f3fec5ffceffe",
    "nyc-taxi-planted": "d491fd00ead71284168766336bf3071d",
    "hangzhou-metro": "6214eaf6153598d4d201d170c85ef3fe",
    "hangzhou-metro-planted": "16ba7549dffb2880c6fd93aeecb00b2c",
    "highway": "960c16167f9c16cc48a196d163465b28",
    "traffic": "aa4470d74f5fa51b8ca246e70ddf1934",
    "enron": "ab90dbf1b0f534e7b6a8131c556273cd",
    "dorrit": "c51a76d2ad4a9ba639650add4adf7b74",
}


def checksum(files: Files) -> str:
    """Hashes the names and contents, but not what may vary harmlessly: array headers and the order of edges."""
    digest = hashlib.sha256()
    for name, content in sorted(files.items()):
        if ".npy" in name:
            array = np.load(io.BytesIO(content))
            content = str(array.shape).encode() + array.astype("<f4").tobytes()
        elif ".jsonl" in name:
            graphs = (line.removeprefix(b'{"cells":[[').removesuffix(b"]]}") for line in content.splitlines())
            content = b"\n".join(b" ".join(sorted(graph.split(b"],["))) for graph in graphs)
        digest.update(name.encode() + hashlib.sha256(content).digest())
    return digest.hexdigest()[:32]
