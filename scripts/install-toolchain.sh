#!/usr/bin/env bash
# Installs the compilers for `make wasm` on Debian 12. An emsdk on the PATH is used as it is.
set -euo pipefail

if command -v emcc >/dev/null && [[ $(command -v emcc) != /usr/bin/emcc ]]; then exit 0; fi
"$(dirname "$0")/install-debian-packages.sh" emscripten clang-19
