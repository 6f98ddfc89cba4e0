#!/usr/bin/env bash
# Builds everything and runs every test. The last line is "N passed, N failed". Arguments go to `dotnet test`.
set -uo pipefail
cd "$(dirname "$0")/.." || exit
source build/prerequisites.sh

need_dotnet && need_postgres && need_mariadb && need_pgbouncer && need_sqlite3 && need_linker || exit

results=artifacts/test-results
rm -rf "$results"
mkdir -p "$results"

# One project at a time: the tests inside each already use every core, and the package tests build the projects again.
dotnet build Generator.sln --configuration Release &&
  dotnet test Generator.sln --configuration Release --no-build -maxCpuCount:1 --logger trx --results-directory "$results" "$@"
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
