#!/usr/bin/env python3
"""produce.py [BROKER]: sends 100 NumPy arrays to the stream "sensors". Needs numpy and confluent-kafka."""

import io
import sys

import numpy as np
from confluent_kafka import Producer

failures: list[object] = []
producer = Producer({
    "bootstrap.servers": sys.argv[1] if len(sys.argv) > 1 else "localhost:9092",
    "partitioner": "murmur2_random",  # As Java clients choose partitions.
    "enable.idempotence": True,  # Retries keep the order.
    "on_delivery": lambda error, _: failures.append(error) if error else None,
})
random = np.random.default_rng(1)
for n in range(100):
    slab = random.normal(20, 0.5, size=(4, 6))
    if n == 90:
        slab[2, 3] = 35
    record = io.BytesIO()
    np.save(record, slab)
    producer.produce("slabs", key="sensors", value=record.getvalue())

if producer.flush(30) or failures:
    sys.exit(f"not every slab was sent: {failures[0] if failures else 'the broker did not answer'}")
