# shellcheck shell=bash
# Sourced by each check, from the repository's root: a scratch folder, and a service that is stopped at the end.
set -euo pipefail
source .ci/packages.sh

# The public data sets, as benchmarks/prepare lays them out.
# shellcheck disable=SC2034 # The checks use it.
data=${DATA_DIR:-../shared/data}

work=$(mktemp -d)
service_pid=

finish() {
  local status=$?
  if [[ -n $service_pid ]]; then
    kill "$service_pid" 2>/dev/null || true
    wait "$service_pid" || true
  fi
  if ((status != 0)) && [[ -f $work/service.log ]]; then
    tail -n 50 "$work/service.log" >&2
  fi
  rm -rf "$work"
}
trap finish EXIT

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

# await WHAT COMMAND...: tries the command for up to two minutes.
await() {
  local what=$1 deadline=$((SECONDS + 120))
  shift
  until "$@"; do
    kill -0 "$service_pid" 2>/dev/null || fail "the service ended before $what"
    ((SECONDS < deadline)) || fail "timed out waiting for $what"
    sleep 0.5
  done
}

# Starts the service on free ports, or on $kafka_port and $http_port, and waits until it is ready. Sets $broker and $http.
start_service() {
  rm -f "$work/service.log"
  ./slabwatch run --data-dir "$work/data" --kafka-port "${kafka_port:-0}" --http-port "${http_port:-0}" "$@" >"$work/service.log" 2>&1 &
  service_pid=$!
  await "its start" grep -qs 'reading topic' "$work/service.log"
  # shellcheck disable=SC2034 # The checks use it.
  broker=$(sed -n 's/.*reading topic.* at //p' "$work/service.log")
  http=$(sed -n 's/.*health are at \(.*\)\/$/\1/p' "$work/service.log")
  await "readiness" curl -sf --noproxy '*' -o /dev/null "$http/health/ready"
}

stop_service() {
  kill "$service_pid"
  wait "$service_pid" || fail "the service ended with status $? on SIGTERM"
  service_pid=
}
