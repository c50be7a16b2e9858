// Types the code. Compile it with top.v, the core and rtl/verilog/hd44780_model.v.
`timescale 1ns / 1ps

module bench;
    reg clk = 0, pressed = 0;
    reg [3:0] key = 0;
    wire e, rs, rw;
    wire [7:0] db;
    always #500 clk = !clk;

    top #(.CLOCK_HZ(1_000_000)) dut(
        .clk(clk), .pressed(pressed), .key(key), .unlocked(), .lcd_e(e), .lcd_rs(rs), .lcd_rw(rw), .lcd_db(db[7:4])
    );
    hd44780_model lcd(.e(e), .rs(rs), .rw(rw), .db(db), .violations());

    task press(input [3:0] digit);
        begin
            @(negedge clk) {pressed, key} = {1'b1, digit};
            @(negedge clk) pressed = 0;
        end
    endtask

    initial begin
        press(4);
        press(7);
        #100e6 press(1);
        press(1);
        #100e6 $finish;
    end
endmodule
