#!/usr/bin/env bash
# Copies the examples in README.md and docs/ from code that is compiled. With --check it changes nothing, and fails if it would.
#
# A fenced block under the line `<!-- snippet: NAME -->` gets the lines between the comments `begin-snippet: NAME` and `end-snippet`
# in a .cs or .sql file under samples/ or tests/. Every C# block needs one, except those fenced as `csharp wrong`
# or `csharp right`, which the analyzers' tests compile from the page.
set -euo pipefail
cd "$(dirname "$0")/.."

sources=()
while IFS= read -r file; do
  sources+=("$file")
done < <(grep -rl --include='*.cs' --include='*.sql' --exclude-dir=bin --exclude-dir=obj 'begin-snippet:' samples tests)

filled=$(mktemp)
trap 'rm -f "$filled"' EXIT

status=0
for page in README.md docs/*.md; do
  if ! awk -v page="$page" -f build/snippets.awk "${sources[@]}" "$page" >"$filled"; then
    status=1
  elif [ "${1:-}" != --check ]; then
    cp "$filled" "$page"
  elif ! diff -u "$page" "$filled"; then
    echo "$page: the examples differ from the code. Run build/snippets.sh." >&2
    status=1
  fi
done
exit "$status"
