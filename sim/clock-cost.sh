#!/bin/sh
# Times the ready-made text core and controller in Icarus, over the same clocks, as docs/performance.md describes.
# Usage: sim/clock-cost.sh [FOLDER], where FOLDER has the two cores
set -eu
cores=$(cd "${1:-$(dirname "$0")/../rtl/verilog}" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Prints the seconds that 200 ms at 5 MHz take, for the core $1 with the further connections $2.
seconds() {
    cat >bench.v <<END
\`timescale 1ns / 1ps
module bench;
    reg clk = 0;
    always #100 clk = !clk;
    initial #200e6 \$finish;
    $1 #(.CLOCK_HZ(5_000_000)) lcd(.clk(clk), .rst(1'b0), .lcd_db_i(4'd0), $2);
endmodule
END
    iverilog -o bench bench.v "$cores/$1.v"
    start=$(date +%s.%N)
    vvp -n bench >/dev/null
    echo "$start $(date +%s.%N)" | awk '{ print $2 - $1 }'
}

text=$(seconds hd44780_text '.line1("Hello, world!   "), .line2("from an FPGA    ")')
controller=$(seconds hd44780_controller ".cmd_valid(1'b0), .cmd_rs(1'b0), .cmd_read(1'b0), .cmd_e2(1'b0), .cmd_data(8'd0)")
echo "$text $controller" | awk '{ printf "A million clocks: text %.1f s, controller %.1f s, ratio %.1f\n", $1, $2, $1 / $2 }'
