#!/usr/bin/env bash
# Builds and tests with conda-forge's current compiler, Boost, Highway and CaDiCaL. Needs micromamba.
set -euo pipefail
cd "$(dirname "$0")/.."

# Outside the checkout, where the test of the verifier's independence expects system headers.
prefix=${XDG_CACHE_HOME:-$HOME/.cache}/boolmatch/conda
[[ -d $prefix/conda-meta ]] || micromamba create --yes --quiet --prefix "$prefix" \
  --override-channels --channel conda-forge cxx-compiler libboost-devel libhwy cadical gtest fmt \
  nlohmann_json zlib liblzma-devel pkg-config

# Only this environment's headers and libraries, with Debian's Meson and Python.
compiler=$(echo "$prefix"/bin/*-conda-linux-gnu-g++)
cache=$(command -v ccache || true)
build=build-conda/build
[[ -f $build/build.ninja ]] || CXX="$cache $compiler" CC="$cache ${compiler%++}cc" \
  PKG_CONFIG=$prefix/bin/pkg-config BOOST_ROOT=$prefix CPPFLAGS="-isystem $prefix/include" \
  LDFLAGS="-L$prefix/lib -Wl,-rpath,$prefix/lib" \
  meson setup $build -Dwerror=true -Doptimization=1 -Dcircuits=enabled -Dtests=enabled
"$compiler" --version | head -n 1
ls "$prefix/conda-meta" | grep -E '^(libboost|libhwy|cadical|fmt)-[0-9]'
# The manual's examples are checked with Debian's compiler.
PYTEST_ADDOPTS='-k "not test_manual"' meson test -C $build --print-errorlogs --no-suite debian
