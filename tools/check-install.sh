#!/bin/sh
# Installs QTSP outside the checkout, from a wheel and from a git URL, and tries both.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
"${PYTHON:-python3}" -m venv env
# Both installs hold the same kernels, which then compile only once.
export NUMBA_CACHE_DIR="$work/kernels"
pip="env/bin/python -m pip --quiet"
cp "$checkout/resources/examples/1-villages.tsp" villages.tsp

try() {
    $pip install --constraint "$checkout/constraints.txt" "$1"
    env/bin/qtsp solve villages.tsp --seed 1 --json | grep '"cities": 12'
    xvfb-run --auto-servernum env QT_QPA_PLATFORM=xcb env/bin/qtsp self-test
    $pip uninstall --yes qtsp
}

$pip wheel --no-deps --wheel-dir wheels "$checkout"
try wheels/qtsp-*.whl
try "git+file://$checkout"
