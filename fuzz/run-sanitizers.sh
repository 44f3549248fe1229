#!/bin/bash
# Runs the fuzzer and each libFuzzer entry point under ASan and UBSan, and the threaded paths under
# TSan. Any finding ends it with a non-zero exit code.
#
# Usage: fuzz/run-sanitizers.sh [address] [thread]     (both by default)
#   CXX                the compiler, clang++-16 by default
#   JOBS               compilers and entry points to run at once, one a core by default
#   FUZZ_SEED          1 by default
#   FUZZ_SECONDS       bounds the fuzzer's quick pass, 40 by default
#   LIBFUZZER_SECONDS  for each entry point, 3 by default
set -euo pipefail
cd "$(dirname "$0")/.."
export CXX=${CXX:-clang++-16}
jobs=${JOBS:-$(nproc)}
export FUZZ_SEED=${FUZZ_SEED:-1} LIBFUZZER_SECONDS=${LIBFUZZER_SECONDS:-3}
symbolizer=$(command -v llvm-symbolizer-16 || command -v llvm-symbolizer || true)
export ASAN_OPTIONS=external_symbolizer_path=$symbolizer
export UBSAN_OPTIONS=$ASAN_OPTIONS:print_stacktrace=1 TSAN_OPTIONS=$ASAN_OPTIONS:halt_on_error=1

configure() {
  local build=$1
  shift
  [ -f "$build/build.ninja" ] || meson setup "$build" --buildtype=plain -Db_lundef=false "$@"
}

# Keeps its corpus, its log and any input that fails in the build directory.
run_entry_point() {
  local name=$1 work=build-asan/libfuzzer/$1
  mkdir -p "$work/corpus"
  if "build-asan/fuzz/libfuzzer-$name" "$work/corpus" -seed_inputs="fuzz/libfuzzer/seeds/$name" \
    -seed="$FUZZ_SEED" -max_total_time="$LIBFUZZER_SECONDS" -timeout=120 \
    -artifact_prefix="$work/" >"$work/log" 2>&1; then
    echo "$name: $(tail -n 1 "$work/log")"
  else
    tail -n 100 "$work/log"
    return 1
  fi
}
export -f run_entry_point

address() {
  configure build-asan -Db_sanitize=address,undefined -Dlibfuzzer=true \
    -Dcpp_args="-O1 -gline-tables-only -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
  ninja -C build-asan -j "$jobs" fuzz/boolmatch-fuzz libfuzzers
  build-asan/fuzz/boolmatch-fuzz --seed "$FUZZ_SEED" --count 5000 --seconds "${FUZZ_SECONDS:-40}" &
  local quick_pass=$! status=0
  basename -s .cpp fuzz/libfuzzer/*.cpp |
    xargs -P $((jobs > 1 ? jobs - 1 : 1)) -n 1 bash -c 'run_entry_point "$0"' || status=1
  wait $quick_pass && return $status
}

# Usage: random_lines LINES DIGITS TABLES. Labels make the lines long, so that few fill many blocks.
random_lines() {
  awk -v lines="$1" -v digits="$2" -v tables="$3" 'BEGIN {
    srand(ENVIRON["FUZZ_SEED"])
    for (l = 0; l < lines; ++l) {
      for (t = 0; t < tables; ++t) {
        printf "0x"
        for (d = 0; d < digits; ++d) printf "%x", int(rand() * 16)
        printf " "
      }
      printf "label-%0200d\n", l
    }
  }'
}

random_circuit() {
  awk 'BEGIN {
    srand(ENVIRON["FUZZ_SEED"])
    inputs = 32; last = 600
    print "aag", last, inputs, 0, last - inputs, last - inputs
    for (v = 1; v <= last; ++v) print 2 * v
    for (v = inputs + 1; v <= last; ++v)
      print 2 * v, 2 * v - 1 - int(rand() * 16), 2 * v - 17 - int(rand() * 32)
  }'
}

thread() {
  configure build-tsan -Db_sanitize=thread -Dcpp_args="-O0 -gline-tables-only"
  ninja -C build-tsan -j "$jobs" boolmatch boolmatch-verify
  local work=build-tsan/threads
  mkdir -p $work
  { random_lines 2500 4 1 && random_lines 500 16 1; } >$work/tables.txt
  random_lines 3000 2 2 >$work/pairs.txt
  random_circuit >$work/circuit.aag
  threaded() {
    echo "$* --threads 4" >&2
    "build-tsan/$1" "${@:2}" --threads 4
  }
  threaded boolmatch classify --count $work/tables.txt
  threaded boolmatch classify --summary $work/tables.txt >$work/summary.txt
  threaded boolmatch classify --json $work/tables.txt >$work/members.jsonl
  threaded boolmatch match --pairs $work/pairs.txt --json >$work/matches.jsonl
  threaded boolmatch cuts $work/circuit.aag -k 6 --tables $work/cuts.hex >$work/cuts.txt
  # Only this many different functions make it start its threads.
  [ "$(sort -u $work/cuts.hex | wc -l)" -ge 1024 ]
  threaded boolmatch match $work/circuit.aag $work/circuit.aag --without names \
    --without isomorphism >$work/match.txt
  threaded boolmatch-verify $work/members.jsonl
  threaded boolmatch-verify $work/matches.jsonl
}

[ $# -gt 0 ] || set -- address thread
for part in "$@"; do
  case $part in
    address | thread) "$part" ;;
    *) echo "usage: $0 [address] [thread]" >&2 && exit 2 ;;
  esac
done
