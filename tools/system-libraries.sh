#!/bin/sh
# Installs the Debian packages that Qt needs, and any given as arguments, if they are missing.
# Without root it only prints the line to run. Other systems are told by `qtsp` itself.
set -eu
command -v dpkg-query >/dev/null || exit 0

missing=""
for package in libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 \
    libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 fonts-dejavu-core "$@"; do
    # Newer releases give some packages the suffix t64.
    dpkg-query -W -f '${Status}\n' "$package" "${package}t64" 2>/dev/null |
        grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

if [ "$(id -u)" -ne 0 ]; then
    echo "Qt needs some system packages. If the window does not open, run:" >&2
    echo "    sudo apt-get install$missing" >&2
    exit 0
fi
apt-get update -qq
# shellcheck disable=SC2086
DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
