// Clocks the module `bench` under Icarus until it calls $finish.
module clock;
    reg clk = 0;
    always #1 clk = !clk;
    bench bench (clk);
endmodule
