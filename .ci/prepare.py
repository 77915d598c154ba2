"""Builds small sources in each publisher's layout under the given folder, and checks what benchmarks/prepare gives."""

import gzip
import io
import json
import os
import pickle
import sys
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from subprocess import run

import numpy as np
from numpy.testing import assert_array_equal
from scipy.io import savemat

sys.dont_write_bytecode = True
sys.path.insert(0, "benchmarks")

from data.command import main
from data.series import SERIES

SOURCE, OUT = Path(sys.argv[1], "source"), Path(sys.argv[1], "out")


def put(name: str, content: str | bytes) -> Path:
    path = SOURCE / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def as_csv(array: np.ndarray) -> str:
    return "".join(",".join(map(str, row)) + "\r\n" for row in array.reshape(len(array), -1).tolist())


def prepare(name: str, source: Path = SOURCE, *options: str, status: int = 0) -> str:
    """Runs the command in this process, which is quicker, and returns what it says on standard error."""
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as errors:
        actual = main([name, str(source), str(OUT), *options])
    assert actual == status, (name, actual, errors.getvalue())
    return errors.getvalue()


def refuses(name: str, culprit: Path, source: Path = SOURCE, *options: str) -> None:
    message = prepare(name, source, *options, status=2)
    assert message.count("\n") == 1 and str(culprit) in message, message


def load(name: str) -> np.ndarray:
    with (gzip.open if name.endswith(".gz") else open)(OUT / name, "rb") as file:
        return np.load(file)


def rows(name: str) -> list[str]:
    return (OUT / name).read_text().splitlines()[1:]


def parts(training_rows: int, metrics: int) -> dict[str, np.ndarray]:
    values = np.add.outer(np.arange(training_rows + 6), np.arange(metrics))
    return {"train": values[:-6], "test": values[-6:], "test_label": np.array([0, 1, 1, 0, 0, 1])}


def check_servers() -> None:
    made = parts(4, 19)
    for protocol, number in enumerate(range(1, 12, 2)):
        put(f"data/interpretation_label/omi-{number}.txt", "1-2:4,19\n5-5:1")
        for part, array in made.items():
            put(f"data/processed/omi-{number}_{part}.pkl", pickle.dumps(array, protocol))
    assert "differs from the data behind the published figures" in prepare("servers")
    assert rows("real/servers/streams.csv")[5] == "omi-11,omi-11.npy.gz,5m,4"
    assert rows("real/servers/omi-3.labels.csv") == ["5,6,3 18", "9,9,0"]
    assert_array_equal(load("real/servers/omi-3.npy.gz"), np.concatenate([made["train"], made["test"]]))

    class MakesFolder:
        def __reduce__(self) -> tuple:
            return os.mkdir, (str(OUT / "unpickled"),)

    refuses("servers", put("data/processed/omi-1_train.pkl", pickle.dumps(MakesFolder())))
    assert not (OUT / "unpickled").exists()


def check_machines() -> None:
    for name in ("1-2", "1-6", "2-1", "2-7", "3-2", "3-4"):
        put(f"ServerMachineDataset/interpretation_label/machine-{name}.txt", "1-3:2,38\n")
        for part, array in parts(10083 if name == "1-2" else 2, 38).items():
            put(f"ServerMachineDataset/{part}/machine-{name}.txt", as_csv(array))
    prepare("machines")
    assert rows("real/machines/streams.csv")[0] == "machine-1-2,machine-1-2.npy.gz,1m,10080"
    assert rows("real/machines/machine-1-2.labels.csv") == ["10081,10082,1 37", "10085,10085,"]
    assert_array_equal(load("real/machines/machine-1-2.npy.gz")[:, 0], np.arange(3, 10089))
    refuses("machines", put("ServerMachineDataset/interpretation_label/machine-1-2.txt", "1-3:39\n"))


def check_services() -> None:
    for number in range(10):
        for part, array in parts(3, 19).items():
            put(f"dataset/Dataset2/{part}/service{number}.csv", as_csv(array))
    prepare("services")
    assert rows("real/services/streams.csv")[9] == "service-9,service-9.npy.gz,5m,3"
    assert rows("real/services/service-9.labels.csv") == ["4,5,", "8,8,"]
    assert_array_equal(load("real/services/service-9.npy.gz")[:, 18], np.arange(18, 27))
    refuses("services", put("dataset/Dataset2/test_label/service0.csv", "0\n1\n"))
    refuses("services", put("dataset/Dataset2/train/service0.csv", "<html>\n"))


def check_series() -> None:
    readings = "timestamp,value\n" + "".join(f"2014-07-01 00:{2 * row:02}:00,{row}.5\n" for row in range(21))
    keys = [f"{folder}/{name}.csv" for folder, name, _ in SERIES]
    for key in keys:
        put(f"data/{key}", readings)
    windows = [["2014-07-01 00:10:00.000000", "2014-07-01 00:14:00.000000"]]
    put("labels/combined_windows.json", json.dumps(dict.fromkeys(keys, windows)))
    prepare("series")
    assert rows("real/series/streams.csv")[13] == "nyc_taxi,nyc_taxi.npy.gz,30m,3"
    assert rows("real/series/nyc_taxi.labels.csv") == ["5,7,"]
    assert_array_equal(load("real/series/nyc_taxi.npy.gz"), np.arange(21).reshape(21, 1) + 0.5)
    refuses("series", put("labels/combined_windows.json", "{}"))


def check_network() -> None:
    def graphs(connections: str, attacks: str) -> list[list]:
        put("darpa_processed.csv", connections)
        put("darpa_ground_truth.csv", attacks)
        prepare("network")
        with gzip.open(OUT / "real/network/darpa.jsonl.gz") as file:
            return [json.loads(line)["cells"] for line in file]

    connections = "9,2,1\n1,2,1\n9,3,30\n" + "1,2,31\n" * 50 + "9,2,61\n" * 49 + "9,2,23281\n"
    slabs = graphs(connections, "0\n" * 3 + "1\n" * 100)
    assert slabs[:2] == [[["h9", "h2", 1], ["h9", "h3", 1], ["h1", "h2", 1]], [["h1", "h2", 50]]] and len(slabs) == 776
    assert rows("real/network/darpa.labels.csv") == ["1,1,"]
    assert rows("real/network/streams.csv") == ["darpa,darpa.jsonl.gz,30m,100"]
    assert graphs("1,2,29\n" * 1086 + "1,2,30\n", "0\n" * 1087) == [[["h1", "h2", 1086]], [["h1", "h2", 1]]]
    refuses("network", put("darpa_ground_truth.csv", "0\n"))


def check_transport() -> None:
    trips, passengers = np.arange(30 * 30 * 4).reshape(30, 30, 4), np.arange(80 * 2 * 108).reshape(80, 2, 108)
    savemat(put("datasets/NYC-data-set/tensor.mat", ""), {"tensor": trips})
    savemat(put("datasets/Hangzhou-data-set/tensor.mat", ""), {"tensor": passengers})
    prepare("nyc-taxi")
    prepare("hangzhou-metro")
    assert_array_equal(load("nyc-taxi.npy")[3], trips[:, :, 3])
    assert_array_equal(load("hangzhou-metro.npy")[18 + 2], passengers[:, 1, 12:18])
    refuses("nyc-taxi", put("datasets/NYC-data-set/tensor.mat", "truncated"))


def check_video() -> None:
    for name, category, first, last in (("highway", "baseline", 1050, 1350), ("traffic", "cameraJitter", 950, 1050)):
        for number in range(first - 1, last + 2):
            put(f"{category}/{name}/input/in{number:06}.jpg", b"\xff\xd8\xff%d" % number)
            put(f"{category}/{name}/groundtruth/gt{number:06}.png", b"\x89PNG%d" % number)
        prepare(name)
        for folder, signature in (("frames", b"\xff\xd8\xff"), ("truth", b"\x89PNG")):
            images = [path.read_bytes() for path in sorted((OUT / name / folder).iterdir())]
            assert images == [signature + b"%d" % number for number in range(first, last + 1)]
    refuses("traffic", put("cameraJitter/traffic/input/in001000.jpg", ""))


def check_r_exports() -> None:
    emails = '"","time","from","to"\n"1","2001-05-01 10:00:00",1,2\n"2","1999-01-02 00:00:00",184,7\n'
    prepare("enron", put("enron.csv", emails))
    assert rows("enron-emails.csv") == ['"1999-01-02 00:00:00",183,6', '"2001-05-01 10:00:00",0,1']
    prepare("dorrit", put("dorrit.csv", '"","value"\n' + "".join(f'"{n + 1}","{n}"\n' for n in range(27 * 116 * 18))))
    assert load("dorrit.npy")[4, 2, 1] == 4 + 2 * 27 + 27 * 116
    refuses("dorrit", SOURCE / "enron.csv", SOURCE / "enron.csv")


def check_planter() -> None:
    clean = np.random.default_rng(0).poisson(100, (300, 8, 6))
    clean[::4] //= 10
    path = put("counts.npy", "")
    np.save(path, clean)
    prepare("plant", path)
    planted, labels = load("counts-planted.npy").astype(int), rows("counts-planted.labels.csv")
    fields = [label.split(",") for label in labels]
    assert Counter(kind for _, kind, _ in fields) == dict.fromkeys(("spike", "block", "outage", "swap", "surge"), 6)
    assert [int(seq) for seq, _, _ in fields] == np.flatnonzero((planted != clean).any(axis=(1, 2))).tolist()
    for seq, kind, cells in fields:
        before, after = clean[int(seq)], planted[int(seq)]
        changed, changed_rows = np.flatnonzero(before != after), (before != after).any(axis=1)
        assert int(seq) >= 150 and int(seq) % 4
        if kind in ("spike", "block"):
            size, deviations = (3, 14) if kind == "spike" else (16, 6)
            assert list(map(int, cells.split())) == changed.tolist() and len(changed) == size
            assert np.abs(after - before - deviations * ((before + 1) ** 0.5 + before / 10)).flat[changed].max() < 0.51
        elif kind == "outage":
            assert changed_rows.sum() == 1 and not after[changed_rows].any()
        elif kind == "swap":
            assert_array_equal(after[changed_rows], before[changed_rows][[1, 0]])
        else:
            assert 1.9 < after.sum() / before.sum() < 2.1
    for options, count, same in ((["--seed", "1"], 30, True), (["--seed", "2"], 30, False), (["--count=5"], 5, False)):
        prepare("plant", path, *options)
        again = rows("counts-planted.labels.csv")
        assert len(again) == count and (again == labels) == same
    refuses("plant", path, path, "--count", "200")


def check_entry_script() -> None:
    command = [sys.executable, "benchmarks/prepare"]
    assert "hangzhou-metro" in run([*command, "--help"], capture_output=True, text=True, check=True).stdout
    missing = run([*command, "series", SOURCE / "absent", OUT / "absent"], capture_output=True, text=True)
    assert missing.returncode == 2 and missing.stderr.count("\n") == 1 and str(SOURCE / "absent") in missing.stderr
    assert not (OUT / "absent").exists()


check_servers()
check_machines()
check_services()
check_series()
check_network()
check_transport()
check_video()
check_r_exports()
check_planter()
check_entry_script()
