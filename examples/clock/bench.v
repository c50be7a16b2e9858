// Sets the hour. Compile it with top.v, the core and rtl/verilog/hd44780_model.v.
`timescale 1ns / 1ps

module bench;
    reg clk = 0, next = 0, up = 0;
    wire e, rs, rw;
    wire [7:0] db;
    always #500 clk = !clk;

    top #(.CLOCK_HZ(1_000_000)) dut(
        .clk(clk), .next(next), .up(up), .ringing(), .lcd_e(e), .lcd_rs(rs), .lcd_rw(rw), .lcd_db(db[7:4])
    );
    hd44780_model lcd(.e(e), .rs(rs), .rw(rw), .db(db), .violations());

    initial begin
        #100e6 @(negedge clk) next = 1;
        @(negedge clk) {next, up} = 2'b01;
        @(negedge clk) up = 0;
        #500e6 $finish;
    end
endmodule
