// The controller in a Verilog design: it offers one character after another. Make the core with
//   hd44780-hdl verilog --clock YOUR_CLOCK -o hd44780_controller.v
`timescale 1ns / 1ps

module top (
    input clk, rst_n,
    output led_ready, lcd_rs, lcd_rw, lcd_e,
    inout [3:0] lcd_db
);
    localparam LENGTH = 14;
    localparam [8*LENGTH-1:0] MESSAGE = "Hello, Verilog";

    reg [1:0] pressed = 0;
    reg [3:0] left = LENGTH;
    wire valid = left != 0;
    wire ready;
    wire [7:0] code = {MESSAGE, 8'd0} >> 8 * left;
    always @(posedge clk) begin
        pressed <= {pressed[0], !rst_n};
        if (pressed[1]) left <= LENGTH;
        else if (valid && ready) left <= left - 1;
    end

    // The pads are yours. Without --busy-flag `drive` is always high, and plain outputs will do.
    wire [3:0] db;
    wire drive;
    assign lcd_db = drive ? db : 4'bz;

    hd44780_controller lcd (
        .clk(clk), .rst(pressed[1]),
        .cmd_valid(valid), .cmd_ready(ready), .cmd_rs(1'b1), .cmd_read(1'b0), .cmd_data(code), .cmd_e2(1'b0),
        .rsp_valid(), .rsp_data(),
        .lcd_e(lcd_e), .lcd_e2(), .lcd_rs(lcd_rs), .lcd_rw(lcd_rw),
        .lcd_db_o(db), .lcd_db_oe(drive), .lcd_db_i(lcd_db),
        .init_done(led_ready), .fault()
    );
endmodule
