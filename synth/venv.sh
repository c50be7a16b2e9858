#!/bin/sh
# Installs synth/requirements.txt in .venv, unless that has been done.
set -eu
cd "$(dirname "$0")/.."
cmp -s synth/requirements.txt .venv/installed.txt && exit 0
echo "Installing the tests' Python tools in .venv (about 600 MB)."
# Debian has Python's venv module in a package of its own.
python3 -c 'import ensurepip' 2>/dev/null || sh synth/setup.sh python3-venv
[ -x .venv/bin/pip ] || python3 -m venv .venv
.venv/bin/pip install --quiet --disable-pip-version-check -r synth/requirements.txt
cp synth/requirements.txt .venv/installed.txt
