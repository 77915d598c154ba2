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

# Prints a container's memory limit in megabytes, or fails if it has none. With none, cgroups say "max" or a number of 19 digits.
memory_limit() {
  local file limit
  for file in /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
    [[ -r $file ]] && read -r limit <"$file" && [[ $limit =~ ^[0-9]{1,18}$ ]] && echo $((limit >> 20)) && return
  done
  return 1
}

# Prints the memory of a Linux machine in megabytes, and elsewhere 0.
machine_memory() {
  local kilobytes=0
  [[ ! -r /proc/meminfo ]] || read -r _ kilobytes _ </proc/meminfo
  echo $((kilobytes >> 10))
}

# heap_size OPTIONS LIMIT: prints the largest heap in megabytes, given Java's options and any memory limit.
heap_size() {
  if [[ $1 =~ .*-Xmx([0-9]+)([gG]) ]]; then
    echo $((10#${BASH_REMATCH[1]} << 10))
  elif [[ $1 =~ .*-Xmx([0-9]+)([mM]) ]]; then
    echo $((10#${BASH_REMATCH[1]}))
  elif [[ -n $2 ]]; then
    echo $(($2 * 60 / 100))
  else
    echo $(($(machine_memory) / 4))
  fi
}

# Every run of a jar has these options, and so has the one that archives its classes.
modules=(--add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow)

# archive_classes JAR: keeps the classes that a small backtest loads in a file beside the jar. Java maps them from there far faster
# than it loads them (class-data sharing). The file is empty if it cannot be made, and is made again for a new jar or another Java.
archive_classes() {
  local archive=${1%.jar}.jsa program work row
  program=$(command -v "$java")
  [[ $archive -nt $1 && ! $program -nt $archive.stamp && ! $program -ot $archive.stamp ]] && return
  [[ -w ${1%/*} ]] && work=$(mktemp -d "$archive.XXXXXX") || return 0
  {
    echo time,first,second
    for ((row = 0; row < 150; row++)); do echo "$((1700000000 + 60 * row)),$((row * row % 7)),$((row == 120 ? 99 : row % 3))"; done
  } >"$work/sample.csv"
  # The user's variables are left out, since a setting among them could make the backtest fail.
  local plain=(env -i LC_ALL=C.UTF-8 "$program" "${modules[@]}" -XX:TieredStopAtLevel=1)
  {
    "${plain[@]}" -XX:DumpLoadedClassList="$work/classes" -jar "$1" backtest "$work/sample.csv" --out "$work/results" || rm -f "$work/classes"
    "${plain[@]}" -Xshare:dump -XX:SharedClassListFile="$work/classes" -XX:SharedArchiveFile="$work/jsa" -cp "$1" || rm -f "$work/jsa"
    touch "$work/jsa" && mv -f "$work/jsa" "$archive" && touch -r "$program" "$archive.stamp"
    rm -rf "$work"
  } &>/dev/null </dev/null
}

# exec_jar JAR ARGUMENT...: becomes the program.
exec_jar() {
  local options limit defaults=() chosen="${JAVA_OPTS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${_JAVA_OPTIONS:-}"

  # Java 17 decodes arguments and file names by the locale, and the plain C locale would garble all but ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

  limit=$(memory_limit) || true

  # Java refuses to start with two collectors. The parallel one is the fastest, but it stops the program for about a second for each
  # gigabyte in use. Kafka would take a service with a large heap for dead, and it would then have to restore all its streams.
  if [[ $chosen =~ -XX:\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC ]]; then
    :
  elif [[ ${2:-} == run ]] && (($(heap_size "$chosen" "$limit") > 8000)); then
    defaults+=(-XX:+UseG1GC)
  else
    defaults+=(-XX:+UseParallelGC)
  fi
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
  if [[ $chosen != *MaxRAM* && -n $limit ]]; then
    defaults+=(-XX:MaxRAMPercentage=60)
  fi
  # Java would let new objects spread over a twelfth of a large machine's memory, which is a quarter slower.
  if [[ ! $chosen =~ -Xm[nx]|NewSize|NewRatio|MaxRAM|MaxHeapSize && -z $limit ]] && (($(machine_memory) > 7800)); then
    defaults+=(-XX:MaxNewSize=384m)
  fi

  if [[ -s ${1%.jar}.jsa && $chosen != *ArchiveClassesAtExit* ]]; then
    defaults+=(-XX:SharedArchiveFile="${1%.jar}.jsa" '-Xlog:cds*=off')
  fi

  read -ra options <<<"${JAVA_OPTS:-}"
  exec "$java" "${modules[@]}" "${defaults[@]}" ${options[@]+"${options[@]}"} -jar "$@"
}
