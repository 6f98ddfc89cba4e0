#!/usr/bin/env bash
# Fuzzes one dialect's parser and replay with SharpFuzz and AFL++, starting from the compiler's test scripts.
# Usage: build/fuzz.sh postgres|sqlite|mysql [SECONDS]. It fails if an input throws or hangs, and names those inputs.
set -euo pipefail
cd "$(dirname "$0")/.."
source build/prerequisites.sh

dialect=${1:?Name a dialect: postgres, sqlite or mysql.}
seconds=${2:-600}
work=artifacts/fuzz/$dialect

need_dotnet
command -v afl-fuzz >/dev/null || install_packages AFL++ "Install it and put afl-fuzz on PATH." --no-install-recommends afl++
[ -x artifacts/fuzz/sharpfuzz ] || dotnet tool install SharpFuzz.CommandLine --version 2.3.0 --tool-path artifacts/fuzz

rm -rf "$work"
mkdir -p "$work/seeds"
dotnet publish tests/Tablewright.Fuzz --output "$work/plain"
cp -r "$work/plain" "$work/instrumented"
DOTNET_ROLL_FORWARD=Major artifacts/fuzz/sharpfuzz "$work/instrumented/Tablewright.Compiler.dll"

# Small inputs mutate best, so each scenario of a script is a seed. Their words are the dictionary.
scripts=tests/Tablewright.Compiler.Tests/Scripts/$dialect
awk -v RS='-- # ' -v seeds="$work/seeds" 'NF { file = seeds "/" NR ".sql"; print "-- " $0 > file; close(file) }' "$scripts"/*.sql
grep -ohE '\b[A-Z_]{2,}\b' "$scripts"/*.sql | sort -u | sed 's/.*/" & "/' >"$work/words"

AFL_SKIP_BIN_CHECK=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_NO_UI=1 AFL_MAP_SIZE=65536 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 \
  afl-fuzz -i "$work/seeds" -o "$work/out" -x "$work/words" -t 10000 -V "$seconds" \
  -- "$(command -v dotnet)" "$work/instrumented/Tablewright.Fuzz.dll" "$dialect" >"$work/log"

grep -E '^(run_time|execs_done|corpus_count|saved_crashes|saved_hangs) ' "$work/out/default/fuzzer_stats"
findings=$(find "$work/out/default/crashes" "$work/out/default/hangs" -name 'id*')
if [ -n "$findings" ]; then
  echo "$findings"
  echo "To see why one fails: dotnet $work/plain/Tablewright.Fuzz.dll $dialect FILE"
  exit 1
fi
