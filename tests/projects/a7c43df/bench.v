// Runs the top level with a model of the LCD, which prints the glass. It fails if a limit is broken.
`timescale 1ns / 1ps

module bench;
    // The core keeps the same times at any clock, and a slow one is simulated far sooner.
    parameter CLOCK_HZ = 1000000;

    reg clk = 0;
    always #(5e8 / CLOCK_HZ) clk = !clk;

    wire lcd_e, lcd_rs, lcd_rw;
    wire [7:0] lcd_db;

    top #(.CLOCK_HZ(CLOCK_HZ)) dut(
        .clk(clk),
        .rst_n(1'b1),
        .led_ready(),
        .lcd_rs(lcd_rs),
        .lcd_rw(lcd_rw),
        .lcd_e(lcd_e),
        .lcd_db(lcd_db[7:4])
    );

    wire [31:0] broken;
    hd44780_model #(.COLS(16), .ROWS(2), .STILL(20000000)) lcd(
        .e(lcd_e), .rs(lcd_rs), .rw(lcd_rw), .db(lcd_db), .violations(broken)
    );

    initial begin
        $dumpfile("bench.vcd");
        $dumpvars(1, lcd_e, lcd_rs, lcd_rw, lcd_db);
        repeat (328) #1e6;
        if (broken != 0) begin
            $display("The LCD's limits were broken; see above.");
            $fatal(1);
        end
        $finish;
    end
endmodule
