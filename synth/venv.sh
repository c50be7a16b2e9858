#!/bin/sh
# Installs synth/requirements.txt in .venv, or only the tool named, unless that has been done.
# Usage: synth/venv.sh [TOOL]
set -eu
cd "$(dirname "$0")/.."
if cmp -s synth/requirements.txt .venv/installed.txt || { [ $# = 1 ] && [ -x ".venv/bin/$1" ]; }; then exit 0; fi
echo "Installing ${1:-the Python tools for the tests, about 600 MB,} in .venv."
# Debian has Python's venv module in a package of its own.
python3 -c 'import ensurepip' 2>/dev/null || sh synth/setup.sh python3-venv
[ -x .venv/bin/pip ] || python3 -m venv .venv
pip() { .venv/bin/pip install --quiet --disable-pip-version-check "$@"; }
if [ $# = 1 ]; then
    pip -c synth/requirements.txt "$1"
else
    pip -r synth/requirements.txt
    cp synth/requirements.txt .venv/installed.txt
fi
