#!/usr/bin/env bash
# simulate.sh [COUNT]: prints slabs of a made-up shop's orders as JSON Lines. The first 100 come at once, then one per
# second, for ever if there is no COUNT. In slabs 90 to 92 of every 120, the north's orders stop.
set -euo pipefail
RANDOM=1
names='[["north", "south", "east", "west"], ["web", "app", "phone"]]'

for ((n = 0; n != ${1:--1}; n++)); do
  rows=
  for region in 1 2 3 4; do
    row=
    for channel in 3 2 1; do
      orders=$((100 * (region + 1) * channel + RANDOM % 20 + RANDOM % 20))
      ((region != 1 || n % 120 / 3 != 30)) || orders=0
      row+=${row:+, }$orders
    done
    rows+="${rows:+, }[$row]"
  done
  echo "{\"names\": $names, \"values\": [$rows]}"
  ((n < 100)) || sleep 1
done
