#!/usr/bin/env bash
# Installs those of the named Debian packages that are missing.
# Usage: scripts/install-debian-packages.sh NAME...
set -euo pipefail

if ! command -v dpkg-query >/dev/null; then
  echo "This is not a Debian system; going on as if its equivalents of these are installed: $*" >&2
  exit 0
fi

missing=()
for name in "$@"; do
  status=$(dpkg-query --show --showformat='${db:Status-Status}\n' "$name" 2>/dev/null || true)
  grep -qx installed <<<"$status" || missing+=("$name")
done
((${#missing[@]} > 0)) || exit 0

apt_get=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
((EUID == 0)) || apt_get=(sudo "${apt_get[@]}")

echo "Installing Debian packages: ${missing[*]}" >&2
# An unrelated source may be out of reach. If one that matters is, the installation says so.
"${apt_get[@]}" update >&2 || echo "Some package lists did not update; going on with the rest." >&2
"${apt_get[@]}" install --yes --no-install-recommends "${missing[@]}" >&2
