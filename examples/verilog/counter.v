// A live counter for the Alchitry Cu on the display core. `make counter-verilog` builds it, with
//   hd44780-hdl verilog --core display -o hd44780_display.v
// It writes the same sixteen cells over and over; the core sends the LCD whatever has changed.
// A Cu V2 has other pins: for it, run `make counter-verilog BOARD=alchitry-cu-v2`.
`timescale 1ns / 1ps

module top #(
    parameter CLOCK_HZ = 100_000_000  // as given to --clock
) (
    input clk, rst_n,
    output led_ready, lcd_rs, lcd_rw, lcd_e,
    output [3:0] lcd_db
);
    localparam [127:0] LABEL = "Count     0x    ", DIGITS = "0123456789ABCDEF";

    reg [1:0] pressed = 0;
    reg [23:0] clocks = 0;
    reg [15:0] count = 0;
    reg [3:0] column = 0;
    wire tenth = clocks == CLOCK_HZ / 10 - 1;
    always @(posedge clk) begin
        pressed <= {pressed[0], !rst_n};
        clocks <= tenth ? 0 : clocks + 1;
        if (tenth) count <= count + 1;
        column <= column + 1;
    end

    // Strings and numbers both begin at their top bits, so the indices are inverted.
    wire [3:0] digit = count[{~column[1:0], 2'b0}+:4];
    wire [7:0] code = column < 12 ? LABEL[{~column, 3'b0}+:8] : DIGITS[{~digit, 3'b0}+:8];

    hd44780_display lcd (
        .clk(clk), .rst(pressed[1]),
        .wr_en(1'b1), .wr_addr({4'd0, column}), .wr_data(code), .synced(),
        .lcd_e(lcd_e), .lcd_e2(), .lcd_rs(lcd_rs), .lcd_rw(lcd_rw),
        .lcd_db_o(lcd_db), .lcd_db_oe(), .lcd_db_i(4'd0),
        .init_done(led_ready), .fault()
    );
endmodule
