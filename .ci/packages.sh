# shellcheck shell=bash
# The Debian packages that the checks use, and how to tell whether each is there.

# shellcheck disable=SC2034 # .ci/run uses it.
packages=(chromium curl docker-compose firefox-esr jq kcat nodejs npm openssl prometheus prometheus-alertmanager
  prometheus-node-exporter python3 python3-confluent-kafka python3-numpy python3-pil python3-scipy python3-yaml shellcheck victoria-metrics)
# shellcheck disable=SC2034 # .ci/run uses it.
long_packages=(postgresql)

is_installed() {
  case $1 in
  docker-compose) docker compose version || command -v docker-compose ;;
  nodejs) command -v node ;;
  postgresql) compgen -G '/usr/lib/postgresql/*/bin/initdb' ;;
  prometheus) command -v promtool ;;
  prometheus-alertmanager) command -v amtool ;;
  python3) /usr/bin/python3 -c '' ;;
  python3-pil) /usr/bin/python3 -c 'import PIL' ;;
  python3-confluent-kafka) /usr/bin/python3 -c 'import confluent_kafka' ;;
  python3-*) /usr/bin/python3 -c "import ${1#python3-}" ;;
  *) command -v "$1" ;;
  esac >/dev/null 2>&1
}

# missing PACKAGE...: prints those that are not there, one on each line.
missing() {
  local package
  for package in "$@"; do
    is_installed "$package" || echo "$package"
  done
}

# skipped WHAT: says that something was not checked, and tells .ci/run, which lists all such things at its end.
skipped() {
  echo "skipped: $1"
  echo "${0##*/}: $1" >>"${SKIPPED_LIST:-/dev/null}"
}

# needs PACKAGE...: skips the whole check unless all of these are there.
needs() {
  local absent
  absent=$(missing "$@")
  if [[ -n $absent ]]; then
    skipped "all of it, for want of ${absent//$'\n'/, }"
    exit 0
  fi
}
