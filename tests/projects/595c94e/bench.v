// Runs the top level, and records its pins for `hd44780-hdl check`.
`timescale 1ns / 1ps

module bench;
    parameter CLOCK_HZ = 100000000;

    reg clk = 0;
    always #(5e8 / CLOCK_HZ) clk = !clk;

    wire led_ready;
    wire lcd_rs;
    wire lcd_rw;
    wire lcd_e;
    wire [3:0] lcd_db;

    top #(.CLOCK_HZ(CLOCK_HZ)) dut(
        .clk(clk),
        .rst(1'b0),
        .led_ready(led_ready),
        .lcd_rs(lcd_rs),
        .lcd_rw(lcd_rw),
        .lcd_e(lcd_e),
        .lcd_db(lcd_db)
    );

    initial begin
        $dumpfile("bench.vcd");
        $dumpvars(1, bench);
        #(310 * 1e6) $finish;
    end
endmodule
