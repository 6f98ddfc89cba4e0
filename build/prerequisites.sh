#!/usr/bin/env bash
# Sourced by the other scripts, to install what they need or say what is missing.

# install_packages WHAT ADVICE PACKAGE...: installs Debian packages where that is possible, and otherwise gives the advice and fails.
install_packages() {
  local what=$1 advice=$2 as_root=()
  shift 2
  if [ "$(id -u)" -ne 0 ]; then
    as_root=(sudo --non-interactive)
  fi
  if command -v apt-get >/dev/null && ${as_root[@]+"${as_root[@]}"} true 2>/dev/null; then
    echo "Installing $what."
    ${as_root[@]+"${as_root[@]}"} sh -c 'apt-get update -qq; DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"' sh "$@" && return
  fi
  echo "$what is missing. $advice" >&2
  return 1
}

need_dotnet() {
  dotnet --version >/dev/null 2>&1 && return
  echo "The .NET 10 SDK is missing. Install it from https://dot.net." >&2
  return 1
}

# The tests of outages crash servers of their own, so the programs are needed even beside TABLEWRIGHT_POSTGRES.
need_postgres() {
  if [ -n "${PG_BIN:-}" ] || command -v initdb >/dev/null || compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null; then
    return
  fi
  install_packages PostgreSQL "Install it and put initdb on PATH, or set PG_BIN to the folder of its programs." postgresql
}

# The schema compiler's tests read what mariadb-dump prints, so that is needed even beside another server.
need_mariadb() {
  if command -v mariadb-dump >/dev/null && { [ -n "${TABLEWRIGHT_MYSQL:-}" ] || command -v mariadb-install-db >/dev/null; }; then
    return
  fi
  install_packages MariaDB "Install it and put its programs on PATH." mariadb-server
}

need_pgbouncer() {
  if command -v pgbouncer >/dev/null || [ -x /usr/sbin/pgbouncer ]; then
    return
  fi
  install_packages PgBouncer "Install it and put pgbouncer on PATH." pgbouncer
}

# The schema compiler's tests read what this program dumps.
need_sqlite3() {
  command -v sqlite3 >/dev/null || install_packages "The sqlite3 shell" "Install it and put it on PATH." sqlite3
}

# NativeAOT links with the platform's C toolchain.
need_linker() {
  if [ "$(uname)" != Linux ] || command -v clang >/dev/null || command -v gcc >/dev/null; then
    return
  fi
  install_packages "A C toolchain" "Install gcc or clang, which the NativeAOT test links with." gcc libc6-dev
}
