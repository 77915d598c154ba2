# shellcheck shell=bash
# How Slabwatch's Java is started: shared by the checkout's launchers and the archive's.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "slabwatch: $1" >&2
  exit 1
}

require_java() {
  command -v "$java" >/dev/null || fail "cannot find $java; install Java 17 or later, or set JAVA_HOME"
}

# Says whether this is a container with a memory limit. With none, cgroups say "max" or a number of 19 digits.
has_memory_limit() {
  local file limit
  for file in /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
    [[ -r $file ]] && read -r limit <"$file" && [[ $limit =~ ^[0-9]{1,18}$ ]] && return
  done
  return 1
}

# Says whether this is a Linux machine with over 8 GB of memory.
has_much_memory() {
  local kilobytes
  [[ -r /proc/meminfo ]] && read -r _ kilobytes _ </proc/meminfo && ((kilobytes > 8000000))
}

# exec_jar JAR ARGUMENT...: becomes the program.
exec_jar() {
  local options defaults=() chosen="${JAVA_OPTS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${_JAVA_OPTIONS:-}"

  # Java 17 decodes arguments and file names by the locale, and the plain C locale would garble all but ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

  # Java refuses to start with two collectors.
  [[ $chosen =~ -XX:\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC ]] || defaults+=(-XX:+UseParallelGC)
  # Passes over large windows miss fewer page-table entries. Only Linux has the option.
  if [[ $chosen != *HugePages* ]] && grep -qs '\[madvise\]' /sys/kernel/mm/transparent_hugepage/enabled; then
    defaults+=(-XX:+UseTransparentHugePages)
  fi
  # Vector code crawls until it is compiled, which would cost a short run a second.
  defaults+=('-XX:CompileCommand=quiet' '-XX:CompileCommand=CompileThresholdScaling,dev/slabwatch/model/internal/vector/*.*,0.05')
  # Inlined into their callers, they take the JIT far longer, and at times it gives up and boxes their vectors.
  defaults+=('-XX:CompileCommand=dontinline,dev/slabwatch/model/internal/vector/*.*')
  defaults+=('-XX:CompileCommand=inline,dev/slabwatch/model/internal/vector/*.whole')
  # Java's own share, a quarter, wastes a container. The rest is for RocksDB, threads and buffers.
  if [[ $chosen != *MaxRAM* ]] && has_memory_limit; then
    defaults+=(-XX:MaxRAMPercentage=60)
  fi
  # Java would let new objects spread over a twelfth of a large machine's memory, which is a quarter slower.
  if [[ ! $chosen =~ -Xm[nx]|NewSize|NewRatio|MaxRAM|MaxHeapSize ]] && ! has_memory_limit && has_much_memory; then
    defaults+=(-XX:MaxNewSize=384m)
  fi

  read -ra options <<<"${JAVA_OPTS:-}"
  exec "$java" --add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED \
    -Dsun.misc.unsafe.memory.access=allow "${defaults[@]}" ${options[@]+"${options[@]}"} -jar "$@"
}
