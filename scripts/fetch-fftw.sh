#!/usr/bin/env bash
# Unpacks the sources of FFTW into build/. They come from FFTW_TARBALL if that is set, else from Debian's source
# package, which holds the upstream tarball unchanged.
set -euo pipefail

readonly sha256=56c932549852cddcfafdab3820b0200c7742675be92179e59e6215b340e26467
readonly cache="${TESSERAL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/tesseral}"
readonly tarball="${FFTW_TARBALL:-$cache/fftw-3.3.10.tar.gz}"

download() {
  if ! command -v apt-get >/dev/null; then
    echo "Download fftw-3.3.10.tar.gz from fftw.org and set FFTW_TARBALL to its path." >&2
    exit 1
  fi
  # A source list of our own, made from the system's, leaves the system's settings alone.
  scratch="$(mktemp -d)"
  trap 'rm -rf "$scratch"' EXIT
  mkdir -p "$scratch"/{parts,lists/partial,cache} "$cache"
  for list in /etc/apt/sources.list /etc/apt/sources.list.d/{debian,ubuntu}.{list,sources}; do
    [[ -f $list ]] || continue
    sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"$scratch/parts/$(basename "$list")"
  done
  local options=(-qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$scratch/parts"
    -o Dir::State::Lists="$scratch/lists" -o Dir::Cache="$scratch/cache")
  apt-get "${options[@]}" update
  (cd "$scratch" && apt-get "${options[@]}" source --download-only fftw3)
  mv "$scratch/fftw3_3.3.10.orig.tar.gz" "$tarball"
}

[[ -n ${FFTW_TARBALL:-} || -f $tarball ]] || download
if [[ $(shasum -a 256 <"$tarball") != "$sha256 "* ]]; then
  echo "$tarball is not the FFTW 3.3.10 release: its SHA-256 differs." >&2
  exit 1
fi
mkdir -p build
tar -xzf "$tarball" -C build
