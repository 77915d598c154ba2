"""Simulates the metrics of services with daily cycles, releases and faults."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.stats import norm

SERVICES = [f"service-{n:02}" for n in range(20)]
DAY = 24 * 60
MINUTES = 14 * DAY
BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, np.inf]


@dataclass(frozen=True)
class Fault:
    service: str
    measure: str
    minutes: range


def faults(seed: int) -> list[Fault]:
    """Returns one fault of each measure, in different services and on different days after the third."""
    random = np.random.default_rng([seed, 0])
    places = zip(random.choice(SERVICES, 3, replace=False), random.choice(range(3, 14), 3, replace=False))
    starts = [(str(service), int(day) * DAY + int(random.integers(DAY - 60))) for service, day in places]
    return [
        Fault(service, measure, range(start, start + int(random.integers(15, 40))))
        for (service, start), measure in zip(starts, ("requests", "errors", "duration"))
    ]


def counters(seed: int) -> Iterator[tuple[dict[str, str], np.ndarray]]:
    """Yields the labels of each series, and its value at each minute."""
    random = np.random.default_rng([seed, 1])
    minute = np.arange(MINUTES)

    def wander(size: float) -> np.ndarray:
        """Returns a factor near 1 that drifts over some tens of minutes."""
        kernel = 0.97 ** np.arange(200)
        return np.exp(size * np.convolve(random.normal(size=MINUTES), kernel / np.linalg.norm(kernel))[:MINUTES])

    demand = wander(0.05) * np.where(minute // DAY % 7 >= 5, 0.75, 1)
    for service in SERVICES:
        load = demand * wander(0.04) * (1 + 0.6 * np.sin(2 * np.pi * (minute / DAY + random.normal(0, 0.04))))
        rate = np.exp(random.uniform(np.log(3), np.log(300))) * load
        failing = np.exp(random.uniform(np.log(0.0002), np.log(0.005))) * wander(0.3)
        median = np.exp(random.uniform(np.log(0.015), np.log(0.3))) * wander(0.05) * (0.85 + 0.15 * load)
        releases = np.sort(random.integers(1, MINUTES, random.poisson(4)))
        for release in releases:
            # The new version starts cold, drops some requests, and is then a little faster or slower for good.
            median[release : release + random.integers(1, 4)] *= random.uniform(1.3, 2.5)
            failing[release : release + random.integers(1, 3)] += random.uniform(0, 0.05)
            median[release:] *= np.exp(random.normal(0, 0.1))
        for fault in (fault for fault in faults(seed) if fault.service == service):
            if fault.measure == "requests":
                rate[fault.minutes] *= 0.25
            elif fault.measure == "errors":
                failing[fault.minutes] += 0.08
            else:
                median[fault.minutes] *= 3
        requests = random.poisson(60 * rate)
        errors = random.binomial(requests, failing)
        shares = np.diff(norm.cdf(np.log(np.array(BUCKETS) / median[:, None]) / 0.6), prepend=0)
        within = random.multinomial(requests, shares).cumsum(axis=1)
        series = [({"__name__": "http_requests_total", "code": "200"}, requests - errors), ({"__name__": "http_requests_total", "code": "500"}, errors)]
        for bound, counts in zip(BUCKETS, within.T):
            series.append(({"__name__": "http_request_duration_seconds_bucket", "le": str(bound).replace("inf", "+Inf")}, counts))
        for labels, counts in series:
            # A counter starts again at each release.
            yield labels | {"service": service}, np.concatenate([part.cumsum() for part in np.split(counts, releases)])
