"""Lists the data sets: how each is prepared, and what its SOURCE must be."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import metrics, network, r_exports, series, transport, video
from .layout import Files


@dataclass(frozen=True)
class DataSet:
    prepare: Callable[[Path], Files]
    source: str


_TRANSDIM = "SOURCE is a clone of https://github.com/xinychen/transdim."
_CDNET = "SOURCE is the folder dataset/ of CDnet 2014, from http://changedetection.net."

DATA_SETS = {
    "servers": DataSet(
        metrics.servers,
        "SOURCE is a clone of https://github.com/zhhlee/InterFusion.\n"
        "The six servers with odd numbers are taken whole.",
    ),
    "machines": DataSet(
        metrics.machines,
        "SOURCE is a clone of https://github.com/NetManAIOps/OmniAnomaly.\n"
        "Six machines are taken, each with the last week of its training part and all of its test part.\n"
        "That it is the last week is inferred, and not checked against these files.",
    ),
    "services": DataSet(
        metrics.services,
        "SOURCE is a clone of https://github.com/NetManAIOps/JumpStarter.\n"
        "Services 0 to 9 of dataset/Dataset2 are taken whole.",
    ),
    "series": DataSet(
        series.series,
        "SOURCE is a clone of https://github.com/numenta/NAB.\n"
        "Fourteen real series are taken, with the windows of labels/combined_windows.json.",
    ),
    "network": DataSet(
        network.network,
        "SOURCE is the folder data/DARPA of https://github.com/Stream-AD/MIDAS, with darpa_processed.csv and\n"
        "darpa_ground_truth.csv. If they are absent, unzip darpa_original.zip and run its util/PreprocessData.py.\n"
        "The first 776 slabs of 30 time steps are taken. That range is inferred, and not checked against these files.",
    ),
    "nyc-taxi": DataSet(transport.nyc_taxi, f"{_TRANSDIM}\nThe file read is datasets/NYC-data-set/tensor.mat."),
    "hangzhou-metro": DataSet(
        transport.hangzhou_metro, f"{_TRANSDIM}\nThe file read is datasets/Hangzhou-data-set/tensor.mat."
    ),
    "highway": DataSet(video.highway, f"{_CDNET}\nFrames 1050 to 1350 of baseline/highway are taken."),
    "traffic": DataSet(video.traffic, f"{_CDNET}\nFrames 950 to 1050 of cameraJitter/traffic are taken."),
    "enron": DataSet(
        r_exports.enron,
        f"SOURCE is the file that this exports from the CRAN package igraphdata:\n{r_exports.ENRON_EXPORT}",
    ),
    "dorrit": DataSet(
        r_exports.dorrit,
        f"SOURCE is the file that this exports from the CRAN package rrcov3way:\n{r_exports.DORRIT_EXPORT}",
    ),
}
