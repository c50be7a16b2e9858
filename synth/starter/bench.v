// Runs the top level, and records its pins for `hd44780-hdl check`.
`timescale 1ns / 1ps

module bench;
    parameter CLOCK_HZ = @HZ@;

    reg clk = 0;
    always #(5e8 / CLOCK_HZ) clk = !clk;

@WIRES@
?polled     assign lcd_db_io = lcd_rw ? @WIDTH@'d0 : @WIDTH@'bz;  // an LCD that is never busy
?backpack
?backpack     // Pull-ups, and a backpack that acknowledges every byte.
?backpack     integer edges = 0;
?backpack     pullup(i2c_scl), (i2c_sda);
?backpack     always @(negedge i2c_sda) if (i2c_scl) edges = 0;
?backpack     always @(negedge i2c_scl) edges = edges % 9 + 1;
?backpack     assign i2c_sda = edges == 9 ? 1'b0 : 1'bz;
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

    initial begin
        $dumpfile("bench.vcd");
        $dumpvars(1, bench);
        #(@SIM_MS@ * 1e6) $finish;
    end
endmodule
