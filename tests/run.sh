#!/usr/bin/env bash
# Installs what is missing, builds everything in build/, and runs the tests. The arguments are Meson
# options, such as -Dtest_data=/absolute/directory.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh test
# Configuring anew finds the test packages even if an earlier set-up ran without them.
again=()
[[ ! -f build/build.ninja ]] || again=(--reconfigure)
meson setup "${again[@]}" build -Dtests=enabled -Dpython=true "$@"
meson test -C build --print-errorlogs
