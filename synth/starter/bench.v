// Runs the top level with a model of the LCD, which prints each screen. It fails if a timing limit is broken.
`timescale 1ns / 1ps

module bench;
    // The core keeps the same times at any clock, and a slow one is simulated far sooner.
    parameter CLOCK_HZ = @SIM_HZ@;
    // How long to simulate.
    parameter LENGTH_MS = @SIM_MS@;

    reg clk = 0;
    always #(5e8 / CLOCK_HZ) clk = !clk;

@WIRES@
?!panel
?!panel     reg uart_rx = 1;
?!panel     reg [8 * 6 - 1:0] message = "Hello!";
?!panel     integer i, n;
?!panel     initial for (i = 5; i >= 0; i = i - 1) begin
?!panel         #(1e9 / @BAUD@) uart_rx = 0;
?!panel         for (n = 0; n < 8; n = n + 1) #(1e9 / @BAUD@) uart_rx = message[8 * i + n];
?!panel         #(1e9 / @BAUD@) uart_rx = 1;
?!panel     end

    top #(.CLOCK_HZ(CLOCK_HZ)) dut(
@CONNECTIONS@
    );

    wire [31:0] broken;
?second     wire [31:0] broken_too;
?backpack     pcf8574_model #(.ADDRESS(@ADDRESS@), .MJKDZ(@MJKDZ@)) backpack(
?backpack         .scl(i2c_scl), .sda(i2c_sda), .e(lcd_e), .rs(lcd_rs), .rw(lcd_rw), .db(lcd_db), .backlight(), .violations(broken_too)
?backpack     );
    hd44780_model #(@MODEL@) lcd(
        .e(lcd_e), .rs(lcd_rs), .rw(@MODEL_RW@), .db(lcd_db), .violations(broken)
    );
?dual     hd44780_model #(@MODEL@) lower_half(
?dual         .e(lcd_e2), .rs(lcd_rs), .rw(@MODEL_RW@), .db(lcd_db), .violations(broken_too)
?dual     );

    initial begin
        $dumpfile("bench.vcd");
        $dumpvars(1, @RECORDED@, dut);
        repeat (LENGTH_MS) #1e6;
?!second         if (broken != 0) begin
?second         if (broken + broken_too != 0) begin
            $display("The LCD's limits were broken; see above.");
?!ise             $fatal(1);
?ise             $stop;
        end else $display("The simulation has ended, and no timing limit was broken.");
        $finish;
    end
endmodule
