#!/usr/bin/env bash
# Runs the benchmarks, and prints their results as Markdown tables. Arguments:
#   --quick          shorter runs, in under five minutes
#   --schema=FOLDER  measures the generator on a folder of PostgreSQL migrations too; it can be repeated
#   --interleave     interleaves the in-process workloads as well, in place of BenchmarkDotNet, for a busy machine
#   WORD...          runs only the workloads whose names hold one of the words, such as "search" or "generator"
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/build/prerequisites.sh"

need_dotnet
need_postgres
dotnet run --project "$root/tests/Tablewright.Benchmarks" --configuration Release -- "$@"
