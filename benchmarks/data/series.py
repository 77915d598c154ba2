"""Prepares the single series of the Numenta Anomaly Benchmark."""

import json
from pathlib import Path

import numpy as np

from .layout import Files, Incident, Stream, family
from .sources import SourceError, read_columns, reading

# Each series has its folder, name and nominal interval. Gaps in its times are not filled.
SERIES = (
    ("realAWSCloudwatch", "ec2_cpu_utilization_24ae8d", "5m"),
    ("realAWSCloudwatch", "ec2_cpu_utilization_5f5533", "5m"),
    ("realAWSCloudwatch", "ec2_cpu_utilization_825cc2", "5m"),
    ("realAWSCloudwatch", "ec2_cpu_utilization_fe7f93", "5m"),
    ("realAWSCloudwatch", "ec2_disk_write_bytes_c0d644", "5m"),
    ("realAWSCloudwatch", "ec2_network_in_5abac7", "5m"),
    ("realAWSCloudwatch", "grok_asg_anomaly", "5m"),
    ("realAWSCloudwatch", "rds_cpu_utilization_cc0c53", "5m"),
    ("realAdExchange", "exchange-2_cpc_results", "60m"),
    ("realAdExchange", "exchange-3_cpc_results", "60m"),
    ("realAdExchange", "exchange-4_cpc_results", "60m"),
    ("realKnownCause", "ambient_temperature_system_failure", "60m"),
    ("realKnownCause", "ec2_request_latency_system_failure", "5m"),
    ("realKnownCause", "nyc_taxi", "30m"),
)
UNSCORED_PERCENT = 15
MAX_UNSCORED = 750


def series(source: Path) -> Files:
    streams = []
    for folder, name, every in SERIES:
        key = f"{folder}/{name}.csv"
        times, values = _read_series(source / "data" / key)
        incidents = _read_windows(source / "labels" / "combined_windows.json", key, times)
        score_from = min(len(values) * UNSCORED_PERCENT // 100, MAX_UNSCORED)
        streams.append(Stream(name, values.reshape(-1, 1), every, score_from, incidents))
    return family("series", streams)


def _read_series(path: Path) -> tuple[np.ndarray, np.ndarray]:
    times, values = read_columns(path, "timestamp", "value")
    with reading(path, "times and numbers"):
        return np.array(times, dtype="datetime64[us]"), np.array(values, dtype=np.float64)


def _read_windows(path: Path, key: str, times: np.ndarray) -> list[Incident]:
    incidents = []
    with reading(path, "JSON that lists each series' windows"):
        windows = json.loads(path.read_text())
        if key not in windows:
            raise SourceError(path, f"has no entry for {key}")
        for start, end in windows[key]:
            inside = np.flatnonzero((times >= np.datetime64(start)) & (times <= np.datetime64(end)))
            if not inside.size:
                raise SourceError(path, f"the window from {start} holds no row of {key}")
            incidents.append(Incident(int(inside[0]), int(inside[-1])))
    return incidents
