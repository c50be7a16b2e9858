#!/bin/sh
# Measures `check` on dumps of 250 MB to 1 GB: the greeting's pins among 2000 unrelated signals.
# Usage: sim/big-dump.sh HD44780_HDL_BINARY. It needs GNU time and 1 GB of temporary space.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$1" sim --clock 1MHz --vcd "$work/pins.vcd" >/dev/null
steps=$(grep -c '^#' "$work/pins.vcd")

for megabytes in 250 500 1000; do
    awk -v each=$((megabytes * 1000000 / steps)) '
        /^\$enddefinitions/ {
            print "$scope module cpu $end"
            for (n = 0; n < 2000; n++) {
                print "$var wire " (n % 2 ? 1 : 16) " n" n " net" n " $end"
                noise = noise (n % 2 ? "1n" : "b1011001110001111 n") n "\n"
            }
            print "$upscope $end"
        }
        { print }
        /^#/ { for (owed += each; owed > 0; owed -= length(noise)) printf "%s", noise }
    ' "$work/pins.vcd" >"$work/big.vcd"
    env time -f "$megabytes MB: %e s, %M kB of memory" "$1" check "$work/big.vcd" | grep '^|Hello'
done
