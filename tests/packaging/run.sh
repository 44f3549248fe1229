#!/bin/bash
# Installs the last commit in each way that docs/library.md describes, and runs that page's examples
# from outside the checkout.
#
# Usage: tests/packaging/run.sh [STEP...]    steps: install subproject pip (default: all)
#
# Most builds use the flags and the layout of `meson setup build -Dwerror=true`, so that ccache has
# their objects after such a build.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
python=${PYTHON:-/usr/bin/python3}
scratch=$(mktemp -d)
trap 'status=$?; ((status == 0)) || tail -n 60 "$scratch/log" >&3; rm -rf "$scratch"' EXIT
exec 3>&1 >"$scratch/log" 2>&1
export CCACHE_BASEDIR=$scratch
unset PYTHONPATH
cd "$scratch"
git clone --quiet "$root" checkout
git -C checkout switch --quiet --force-create packaged

say() { echo "[${SECONDS} s] $*" >&3; }
example() { "$python" "$scratch/checkout/tests/packaging/example.py" "$scratch/checkout/docs/library.md" "$@"; }

new_consumer() {
  cp -r checkout/tests/packaging/consumer "$1"
  example cpp extract >"$1/example.cpp"
  example c extract >"$1/example.c"
}

run_consumer() {
  local program
  for program in "$1"/cpp-example{,-static} "$1"/c-example{,-static} "$1"/verify{,-static}; do
    [[ $program == *-static && ! -e $program ]] && continue
    case ${program##*/} in
      verify*) "$program" ;;
      cpp-*) example cpp run "$program" ;;
      c-*) example c run "$program" ;;
    esac
  done
}

step_install() {
  say "install from meson dist's archive"
  meson setup checkout/build checkout
  meson dist -C checkout/build --no-tests --formats gztar
  mkdir source
  tar -xf checkout/build/meson-dist/*.tar.gz -C source --strip-components=1
  meson setup source/build source -Dwerror=true --prefix="$scratch/staged" --libdir=lib
  # Only what is installed: the tests are no part of this.
  meson introspect source/build --targets | "$python" -c '
import json, os, sys
print(*(os.path.relpath(name, "source/build") for target in json.load(sys.stdin)
        if target["installed"] for name in target["filename"]))' | xargs ninja -C source/build
  meson install -C source/build --no-rebuild
  staged/bin/boolmatch match 0xca 0xe4 --json | staged/bin/boolmatch-verify -
  staged/bin/boolmatch-fuzz --emit --count 3 | staged/bin/boolmatch-verify -
  ls staged/share/man/man1/boolmatch{,-verify,-fuzz}.1 staged/lib/libboolmatch{,-verifier}.{a,so,so.3}

  say "consumer: pkg-config, shared and static"
  new_consumer make
  PKG_CONFIG_PATH=$scratch/staged/lib/pkgconfig make -C make -j"$(nproc)"
  LD_LIBRARY_PATH=$scratch/staged/lib run_consumer make

  say "consumer: CMake, from a moved tree"
  mv staged moved
  new_consumer cmake
  cmake -S cmake -B cmake/build -G Ninja -DCMAKE_PREFIX_PATH="$scratch/moved"
  cmake --build cmake/build
  run_consumer cmake/build
  cmake -S cmake -B cmake/only-c -G Ninja -DCMAKE_PREFIX_PATH="$scratch/moved" -DONLY_C=ON
  cmake --build cmake/only-c
  example c run cmake/only-c/c-example-static

  say "the verifier alone"
  meson setup source/alone source -Dwerror=true -Dmatcher=false --prefix="$scratch/alone" --libdir=lib
  meson install -C source/alone
  [[ -z $(find alone -type f ! -name '*verif*') ]]
  PKG_CONFIG_PATH=$scratch/alone/lib/pkgconfig make -C make --always-make verify
  LD_LIBRARY_PATH=$scratch/alone/lib make/verify
}

step_subproject() {
  say "consumer: Meson subproject from a git URL"
  new_consumer parent
  mkdir parent/subprojects
  sed -n "/^\[wrap-git\]/,/^dependency_names/{s|^url = .*|url = file://$scratch/checkout|;p}" \
    checkout/docs/library.md >parent/subprojects/boolmatch.wrap
  # A subproject takes its parent's settings, so here each file is compiled by itself.
  meson setup parent/build parent --buildtype=plain -Dwerror=true --wrap-mode=forcefallback
  meson compile -C parent/build
  run_consumer parent/build
}

pip_install() {
  rm -rf venv
  "$python" -m venv --system-site-packages --without-pip venv
  venv/bin/python -m pip install "${pip_options[@]}" "$1"
  [[ $(venv/bin/python -c 'import boolmatch; print(boolmatch.__file__)') == "$scratch"/venv/* ]]
  ls venv/lib/*/site-packages/boolmatch/{py.typed,_core.pyi,distributed.py}
  example python extract >example.py
  example python run venv/bin/python example.py
}

step_pip() {
  pip_options=(--no-index --no-cache-dir --disable-pip-version-check --no-build-isolation
    --config-settings=builddir=build-wheel --config-settings=setup-args=-Dwerror=true)
  say "pip: the checkout"
  pip_install ./checkout
  say "pip: a wheel"
  venv/bin/python -m pip wheel "${pip_options[@]}" --no-deps --wheel-dir wheels ./checkout
  "$python" -m zipfile --list wheels/*.whl | awk 'NR > 1 && !/^boolmatch(\/|-.*dist-info\/)/ { exit 1 }'
  pip_install wheels/*.whl
  say "pip: a git URL"
  pip_install "git+file://$scratch/checkout"
}

(($# > 0)) || set -- install subproject pip
for step in "$@"; do "step_$step"; done
say "passed"
