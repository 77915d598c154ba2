# shellcheck shell=bash
# Sourced by the launchers, which set $root to the checkout and then call launch.
: "${root:?}"

# shellcheck source=scripts/java.sh
source "$root/scripts/java.sh"

# is_built MODULE: says whether the module's jar is newer than its sources and the product's.
is_built() {
  local build=$root/$1/target/quick
  [[ -f $build/built && -f $build/slabwatch.jar ]] || return 1
  # Folders are compared too, so that a deleted file counts as a change.
  [[ -z $(find "$root"/{pom.xml,.mvn,schemas/protobuf} "$root"/{model,schemas,stream-app,"$1"}/{pom.xml,src} \
    -path "$root/*/src/test" -prune -o -newer "$build/built" -print -quit) ]]
}

# The lock is a symbolic link to its holder's process id, so one left by a killed build can be told from a live one.
build_once() {
  local lock=$root/target/launcher.lock holder
  mkdir -p "$root/target" 2>/dev/null || true
  [[ -w $root/target ]] || fail "the program must be built, but $root is not writable"
  until ln -s $$ "$lock" 2>/dev/null; do
    if holder=$(readlink "$lock") && ! kill -0 "$holder" 2>/dev/null; then
      [[ $(readlink "$lock") != "$holder" ]] || rm -f "$lock"
    fi
    sleep 0.2
  done
  trap 'rm -f "$root/target/launcher.lock"' EXIT
  is_built "$1" && return
  command -v mvn >/dev/null || fail "the program must be built, but Maven (mvn) is not installed"
  echo "slabwatch: building (the first build also downloads libraries)" >&2
  # Every build makes the product anew. Jars are removed, not overwritten, so that a running program keeps its own.
  rm -rf "${root:?}"/{stream-app,"$1"}/target/quick/{built,lib,slabwatch.jar}
  touch "$root/target/launcher.started"
  cd "$root" || exit
  MAVEN_OPTS="-Djansi.noreset=true ${MAVEN_OPTS:-}" mvn -B -q -Dquick -Dmaven.test.skip -pl "$1" -am package >&2 </dev/null ||
    fail "the build failed"
  touch -r "$root/target/launcher.started" "$root"/{stream-app,"$1"}/target/quick/built
}

# launch MODULE ARGUMENT...: builds the module if its sources have changed, and becomes its program.
launch() {
  local module=$1
  shift
  require_java
  is_built "$module" || (build_once "$module")
  [[ $module != stream-app ]] || archive_classes "$root/$module/target/quick/slabwatch.jar"
  exec_jar "$root/$module/target/quick/slabwatch.jar" "$@"
}
