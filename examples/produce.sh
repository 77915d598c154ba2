#!/usr/bin/env bash
# produce.sh [BROKER]: sends 100 slabs to the stream "orders" with kcat, which makes a record of each line.
set -euo pipefail

"$(dirname "$0")/simulate.sh" 100 |
  kcat -b "${1:-localhost:9092}" -P -t slabs -k orders -X partitioner=murmur2_random -X enable.idempotence=true
