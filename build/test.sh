#!/usr/bin/env bash
# Builds everything and runs every test. The last line is "N passed, N failed". Arguments go to `dotnet test`.
set -uo pipefail
cd "$(dirname "$0")/.." || exit
source build/prerequisites.sh

need_dotnet && need_postgres && need_mariadb && need_pgbouncer && need_sqlite3 && need_linker || exit

results=artifacts/test-results
rm -rf "$results"
mkdir -p "$results"

# These processes are too short-lived to gain from the profiling that the runtime would do.
export DOTNET_TieredPGO=0

# The analyzers are left to .ci/run, also where a test builds the product's projects.
export TABLEWRIGHT_SKIP_ANALYZERS=true

# Two projects run at a time, since each also waits for its servers.
dotnet build Generator.sln --configuration Release -p:RunAnalyzers=false &&
  dotnet test Generator.sln --configuration Release --no-build -maxCpuCount:2 --logger trx --results-directory "$results" "$@"
status=$?

count() {
  find "$results" -name '*.trx' -exec grep -ho '<Counters [^>]*' {} + |
    sed -E "s/.* $1=\"([0-9]+)\".*/\1/" | awk '{ sum += $1 } END { print sum + 0 }'
}

passed=$(count passed)
failed=$(($(count total) - passed))

# A broken build, a crashed test host and a run of no tests all leave no failed test to count.
if [ "$failed" -eq 0 ] && { [ "$status" -ne 0 ] || [ "$passed" -eq 0 ]; }; then
  failed=1
fi

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
