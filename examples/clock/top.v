// A clock with two buttons. Make its core with:
//     hd44780-hdl verilog --clock any --panel-file panel.txt -o hd44780_panel.v
`timescale 1ns / 1ps

module top #(parameter CLOCK_HZ = 50_000_000) (
    input  wire       clk,
    input  wire       next, up,  // each is high for one clock when its button is pressed
    output wire       ringing,
    output wire       lcd_e, lcd_rs, lcd_rw,
    output wire [3:0] lcd_db
);
    localparam [1:0] SHOW = 0, SET_HOUR = 1, SET_MINUTE = 2, SET_ALARM = 3;
    reg [1:0]  mode = SHOW;
    reg [4:0]  h = 0;
    reg [5:0]  m = 0, s = 0;
    reg        alarm = 0;
    reg [31:0] ticks = 0;
    wire second = ticks == CLOCK_HZ - 1, minute = second && s == 59, hour = minute && m == 59;
    wire tick = ticks >= CLOCK_HZ / 2;  // the number that is being set blinks with this

    always @(posedge clk) begin
        ticks <= second ? 0 : ticks + 1;
        if (next) mode <= mode + 2'd1;
        if (second) s <= s == 59 ? 0 : s + 6'd1;
        if (minute || (up && mode == SET_MINUTE)) m <= m == 59 ? 0 : m + 6'd1;
        if (hour || (up && mode == SET_HOUR)) h <= h == 23 ? 0 : h + 5'd1;
        if (up && mode == SET_ALARM) alarm <= !alarm;
    end
    assign ringing = alarm && h == 7 && m == 0;

    wire [3:0] unused;
    hd44780_panel #(.CLOCK_HZ(CLOCK_HZ)) lcd(
        .clk(clk), .rst(1'b0), .mode(mode), .h(h), .m(m), .s(s), .alarm(alarm), .tick(tick),
        .lcd_e(lcd_e), .lcd_rs(lcd_rs), .lcd_rw(lcd_rw), .lcd_db_o(lcd_db), .lcd_db_i(4'd0),
        .lcd_e2(unused[0]), .lcd_db_oe(unused[1]), .init_done(unused[2]), .fault(unused[3])
    );
endmodule
