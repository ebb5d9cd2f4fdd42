#!/usr/bin/env bash
# Makes the Python environment of the peers and the linter, from pinned wheels, and prints its folder.
# Usage: scripts/install-peers.sh [NAME], where NAME asks for the separate environment scripts/peers/NAME.txt.
set -euo pipefail

scripts=$(cd "$(dirname "$0")" && pwd)
cache=${TESSERAL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/tesseral}
peers=$cache/peers${1:+-$1}
requirements=$scripts/peer-requirements.txt
[[ -z ${1:-} ]] || requirements=$scripts/peers/$1.txt

mkdir -p "$cache"
exec 9>"$peers.lock"
flock 9

# The copy of the requirements is written last, so an interrupted installation starts again.
if ! cmp -s "$requirements" "$peers/requirements.txt" || ! "$peers/bin/python" -c '' 2>/dev/null; then
  echo "Installing the Python peers in $peers" >&2
  python3 -c 'import ensurepip' 2>/dev/null || "$scripts/install-debian-packages.sh" python3-venv
  python3 -m venv --clear "$peers"
  "$peers/bin/pip" install --quiet --disable-pip-version-check --prefer-binary --requirement "$requirements" >&2
  cp "$requirements" "$peers/requirements.txt"
fi
echo "$peers"
