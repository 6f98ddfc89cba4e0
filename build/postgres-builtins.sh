#!/usr/bin/env bash
# Rewrites the schema compiler's list of PostgreSQL's types, functions, operators, casts and system relations, and those
# of the extensions that ship with it, from a throwaway server. PG_BIN names the binaries: use the newest release.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
target=$root/src/Tablewright.Compiler/Dialects/Postgres/BuiltIns/builtins.tsv
bin=${PG_BIN:-$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)}
folder=$(mktemp -d)
as_owner=()
if [ "$(id -u)" = 0 ]; then
    chown postgres "$folder"
    as_owner=(runuser -u postgres --)
fi
cd "$folder"

stop() {
    "${as_owner[@]}" "$bin/pg_ctl" -D data -m immediate stop >/dev/null || true
    rm -rf "$folder"
}
trap stop EXIT
"${as_owner[@]}" "$bin/initdb" -D data -U postgres -A trust -E UTF8 --locale=C -N >/dev/null
"${as_owner[@]}" "$bin/pg_ctl" -D data -w -l log -o "-k $folder -c listen_addresses=" start >/dev/null

sql() { PGOPTIONS=--client-min-messages=warning psql -XqAt -F $'\t' -v ON_ERROR_STOP=1 -h "$folder" -U postgres "$@"; }

section() {
    sql -c "select 'section', '$1', (select array_to_string(requires, ',') from pg_available_extension_versions where name = '$1' and installed)"
    sql -v extension="$1" -f - <"$root/build/postgres-builtins.sql"
}

{
    echo "# Written by build/postgres-builtins.sh from PostgreSQL $(sql -c 'show server_version')."
    section pg_catalog
    # Languages other than PL/pgSQL define nothing that a column can use, and need interpreters to be installed.
    for extension in $(sql -c "select name from pg_available_extensions where name !~ 'plpgsql|plperl|plpython|pltcl' order by 1"); do
        sql -c "create extension if not exists \"$extension\" cascade"
        section "$extension"
    done
} >builtins.tsv
cp builtins.tsv "$target"
