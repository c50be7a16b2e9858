// A door lock with four digits. Make its core with:
//     hd44780-hdl verilog --clock any --panel-file panel.txt -o hd44780_panel.v
`timescale 1ns / 1ps

module top #(parameter CLOCK_HZ = 50_000_000, parameter [15:0] CODE = 16'h4711) (
    input  wire       clk,
    input  wire       pressed,  // high for one clock for each key
    input  wire [3:0] key,
    output wire       unlocked,
    output wire       lcd_e, lcd_rs, lcd_rw,
    output wire [3:0] lcd_db
);
    localparam [1:0] ENTER = 0, OPEN = 1, WRONG = 2;
    reg [1:0]  state = ENTER, typed = 0;
    reg [11:0] digits = 0;
    reg [2:0]  left = 0;
    reg [31:0] ticks = 0;

    always @(posedge clk) begin
        if (state == ENTER) begin
            {ticks, left} <= {32'd0, 3'd5};
            if (pressed) {digits, typed} <= {digits[7:0], key, typed + 2'd1};
            if (pressed && typed == 3) state <= {digits, key} == CODE ? OPEN : WRONG;
        end else if (ticks == CLOCK_HZ - 1) begin
            {ticks, left} <= {32'd0, left - 3'd1};
            if (left == 1) state <= ENTER;
        end else begin
            ticks <= ticks + 1;
        end
    end
    assign unlocked = state == OPEN;

    wire [3:0] unused;
    hd44780_panel #(.CLOCK_HZ(CLOCK_HZ)) lcd(
        .clk(clk), .rst(1'b0), .state(state), .typed(typed), .left(left),
        .lcd_e(lcd_e), .lcd_rs(lcd_rs), .lcd_rw(lcd_rw), .lcd_db_o(lcd_db), .lcd_db_i(4'd0),
        .lcd_e2(unused[0]), .lcd_db_oe(unused[1]), .init_done(unused[2]), .fault(unused[3])
    );
endmodule
