#!/bin/sh
# Measures each core's size and speed as docs/performance.md describes, and fails if a core has
# grown past, or slowed below, its line in synth/limits.txt.
# Usage: synth/bench.sh HD44780_HDL_BINARY [--size-only]
set -eu
binary=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
size_only=${2:-}
limits=$(cd "$(dirname "$0")" && pwd)/limits.txt
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

place() {
    nextpnr-ice40 --hx8k --package cb132 --freq 100 --timing-allow-fail --json core.json "$@" 2>&1
}

status=0
printf '%-48s %6s %5s %6s\n' Core Cells RAMs MHz
while read -r most_cells most_rams least_mhz core options; do
    case $most_cells in '#'* | '') continue ;; esac
    # shellcheck disable=SC2086
    "$binary" verilog --core "$core" $options -o core.v
    yosys -q -p "synth_ice40 -top hd44780_$core -json core.json" core.v
    place --pack-only >packed.log
    cells=$(awk '/ICESTORM_LC: +[0-9]+\// { print $3 + 0 }' packed.log)
    rams=$(awk '/ICESTORM_RAM: +[0-9]+\// { print $3 + 0 }' packed.log)
    mhz=-
    if [ -z "$size_only" ]; then
        mhz=$(for seed in 1 2 3; do
            place --seed "$seed" | sed -n 's/.*Max frequency.*: \([0-9]*\)[.0-9]* MHz.*/\1/p' | tail -n 1
        done | sort -n | sed -n 2p)
    fi
    printf '%-48s %6s %5s %6s\n' "$core $options" "$cells" "$rams" "$mhz"
    if ! { [ "$cells" -le "$most_cells" ] && [ "$rams" -le "$most_rams" ] && { [ "$mhz" = - ] || [ "$mhz" -ge "$least_mhz" ]; }; }; then
        echo "  past its limits: $most_cells cells, $most_rams RAMs, $least_mhz MHz (set for Yosys 0.23 and nextpnr 0.4)" >&2
        status=1
    fi
done <"$limits"
exit $status
