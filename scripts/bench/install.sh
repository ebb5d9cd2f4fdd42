#!/usr/bin/env bash
# Installs the named peers of the benchmark, and prints the folder that holds those built here.
# Usage: scripts/bench/install.sh [ducc-128] [ducc-host] [libsharp] [shtns] [shtools] [geographiclib]
set -euo pipefail

DUCC_VERSION=0.42.0
SHTNS_VERSION=3.7.5
PYBIND11_VERSION=3.1.0

bench=$(cd "$(dirname "$0")" && pwd)
peers=$("$bench/../install-peers.sh")
python=$peers/bin/python
pip=("$peers/bin/pip" --quiet --disable-pip-version-check)
# A build for the host suits one processor, and a Python module one Python.
host=$({ grep -m1 -E '^(flags|Features)' /proc/cpuinfo; "$python" --version; } | sha256sum | cut -c1-12)
modules=$(dirname "$peers")/bench/$host

mkdir -p "$modules"
exec 9>"$modules.lock"
flock 9
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

debian() { "$bench/../install-debian-packages.sh" "$@"; }
is_built() { [[ -f $modules/$1.recipe && $(<"$modules/$1.recipe") == "$2" ]]; }

fetch_ducc() {
  [[ ! -d $scratch/ducc0-$DUCC_VERSION ]] || return 0
  "${pip[@]}" download --no-deps --no-binary ducc0 --dest "$scratch" "ducc0==$DUCC_VERSION"
  tar --extract --file "$scratch/ducc0-$DUCC_VERSION.tar.gz" --directory "$scratch"
  "${pip[@]}" install --target "$scratch/tools" "pybind11==$PYBIND11_VERSION"
}

# Usage: build_ducc MODULE ARCHITECTURE
build_ducc() {
  local module=$1 root=$scratch/ducc0-$DUCC_VERSION recipe source includes
  # The flags of ducc0's CMakeLists.txt. As there, -ffast-math stays out of the link, where it would flush denormals.
  local flags=(-std=gnu++17 -O3 -DNDEBUG -ffast-math "-march=$2" -flto -fPIC -fvisibility=hidden -Wno-psabi)
  local sources=(
    python/sht_pymod.cc
    src/ducc0/{sht/sht,fft/fft_inst{1,2},nufft/spreadinterp_inst{1,2},healpix/healpix_{base,tables}}.cc
    src/ducc0/{math/{gl_integrator,pointing,gridding_kernel,geom_utils,space_filling},infra/{string_utils,threading,mav}}.cc
  )
  recipe="$DUCC_VERSION ${flags[*]} ${sources[*]} $(sha256sum <"$bench/peers/ducc_module.cc")"
  ! is_built "$module" "$recipe" || return 0

  echo "Building ducc0 $DUCC_VERSION with -march=$2; this takes some minutes, once" >&2
  debian g++ python3-dev
  fetch_ducc
  includes=$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
  mkdir "$scratch/$module"
  for source in "${sources[@]/#/$root/}" "$bench/peers/ducc_module.cc"; do
    g++ "${flags[@]}" -DDUCC0_NAMESPACE=ducc0 "-DMODULE_NAME=$module" "-DVERSION=\"$DUCC_VERSION\"" \
      -I "$root/src" -isystem "$includes" -isystem "$scratch/tools/pybind11/include" \
      -c "$source" -o "$scratch/$module/$(basename "$source").o"
  done
  g++ -O3 -flto=auto -shared -s -pthread -Wno-psabi "$scratch/$module"/*.o -o "$modules/$module.so"
  echo "$recipe" >"$modules/$module.recipe"
}

build_shtns() {
  debian libfftw3-dev
  ! is_built shtns "$SHTNS_VERSION" || return 0
  echo "Building SHTns $SHTNS_VERSION; this takes some minutes, once" >&2
  debian gcc make python3-dev
  # A wheel from pip's cache may have been built for another processor.
  "${pip[@]}" install --no-cache-dir --no-deps --no-binary shtns --upgrade --target "$modules" "shtns==$SHTNS_VERSION"
  echo "$SHTNS_VERSION" >"$modules/shtns.recipe"
}

for name in "$@"; do
  case $name in
    ducc-128) build_ducc ducc0_128 x86-64 ;;
    ducc-host) build_ducc ducc0_host native ;;
    libsharp) debian libsharp-dev ;;
    geographiclib)
      debian g++ libgeographiclib-dev
      g++ -O3 -shared -fPIC "$bench/peers/geographiclib.cc" -lGeographicLib -o "$modules/geographiclib.so"
      ;;
    shtns) build_shtns ;;
    shtools) ;; # pyshtools' wheel holds it.
    *) echo "There is no peer named $name." && exit 2 ;;
  esac
done >&2
echo "$modules"
