#!/usr/bin/env bash
# Writes the NuGet packages to artifacts/packages, or to the folder given. Further arguments go to `dotnet pack`.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
output=${1:-$root/artifacts/packages}
dotnet pack "$root/build/Packages.slnf" --configuration Release --output "$output" "${@:2}"
