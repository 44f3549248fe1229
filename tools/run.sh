#!/usr/bin/env bash
# Installs what is missing, builds both programs in build/, and runs boolmatch with the arguments.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

{
  "$root/tools/setup.sh" build
  [[ -f $root/build/build.ninja ]] || meson setup "$root/build" "$root"
  ninja -C "$root/build" boolmatch boolmatch-verify
} >&2 </dev/null
exec "$root/build/boolmatch" "${@:---help}"
