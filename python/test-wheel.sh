#!/bin/sh
# Installs a wheel in a new virtual environment, and uses it with nothing else on PATH.
# Usage: python/test-wheel.sh WHEEL, after `make setup`.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
wheels=$(cd "$(dirname "$1")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 -m venv "$work/env"
"$work/env/bin/pip" install --quiet --disable-pip-version-check --no-index "$1"
cd "$work"

env PATH="$work/env/bin" hd44780-hdl sim --panel 'Count {n:u8}' --value n=42 | grep -Fx '|Count  42       |'
env PATH="$work/env/bin" hd44780-hdl new lcd --board basys3 >/dev/null
grep -q '^module hd44780_panel' lcd/hd44780_panel.v

# FuseSoC finds the generator in the package, and that finds the command beside it.
library=$(env/bin/python -c 'import hd44780_hdl; print(hd44780_hdl.__path__[0])')
env -u HD44780_HDL XDG_CACHE_HOME="$work/cache" "$root/.venv/bin/fusesoc" --cores-root "$library" \
    --cores-root "$root/examples/fusesoc" run --work-root run --target sim lcd-example >fusesoc.log 2>&1 || cat fusesoc.log
env/bin/hd44780-hdl check run/pins.vcd | grep -F '|FuseSoC!'

# A Release has the same command in an archive.
env/bin/python "$root/python/release_files.py" "$wheels" dist
tar -xf dist/hd44780-hdl-*.tar.gz --strip-components 1
./hd44780-hdl --version
echo 'The wheel works.'
