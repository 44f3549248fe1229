#!/usr/bin/env bash
# Installs the Debian 12 packages that are missing for the given jobs: build, test, benchmark, ci.
set -euo pipefail

build=(g++ meson ninja-build pkg-config libboost-dev libboost-graph-dev libboost-iostreams-dev
  libboost-program-options-dev libcadical-dev libhwy-dev libfmt-dev zlib1g-dev liblzma-dev
  nlohmann-json3-dev)
benchmark=("${build[@]}" berkeley-abc python3-numpy time yosys iverilog)
test=("${benchmark[@]}" libgtest-dev python3-pytest qflow-tech-osu018 qflow-tech-osu035
  qflow-tech-osu050 python3-dev pybind11-dev python3-distributed mypy xz-utils)
ci=("${test[@]}" ccache clang-16 clang-format-16 clang-tidy-16 libclang-rt-16-dev llvm-16 flake8
  cmake coq git
  make patchelf python3-build python3-mesonpy python3-pip python3-pybind11 python3-venv)

missing=()
for job in "$@"; do
  case $job in
    build | benchmark | test | ci) declare -n packages=$job ;;
    *) echo "$0: '$job' is none of build, test, benchmark, ci" >&2 && exit 2 ;;
  esac
  for package in "${packages[@]}"; do
    status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null || true)
    [[ $status == installed ]] || missing+=("$package")
  done
  unset -n packages
done
((${#missing[@]} > 0)) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
echo "Installing: ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
