# shellcheck shell=bash
# Sourced by each check, from the repository's root. It gives a scratch folder. Whatever starts a process and waits for it is
# written in Python, with the package in .ci/harness.
set -euo pipefail
source .ci/packages.sh

# The public data sets, as benchmarks/prepare lays them out.
# shellcheck disable=SC2034 # The checks use it.
data=${DATA_DIR:-../shared/data}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PYTHONPATH=$PWD/.ci PYTHONUNBUFFERED=1

fail() {
  echo "FAILED: $1" >&2
  exit 1
}
