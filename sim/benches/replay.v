// Gives a core the inputs that it had in the Rust simulation, and compares its outputs on every clock.
// Each line of FILE is a clock number, the inputs from then on, and the outputs just before its edge.
module replay #(
    parameter FILE = ""
) (
    input clk,
    output reg [31:0] inputs,
    input [31:0] outputs,
    output reg done = 0
);
    integer file, found;
    reg [31:0] clock = 0, expected, next_clock, next_inputs, next_expected;
    initial begin
        file = $fopen(FILE, "r");
        found = $fscanf(file, "%h %h %h", next_clock, inputs, expected);
        found = $fscanf(file, "%h %h %h", next_clock, next_inputs, next_expected);
    end
    always @(posedge clk) if (!done) begin
        if (outputs !== expected) begin
            $display("%s differs at clock %0d: %b, not %b", FILE, clock, outputs, expected);
            $finish;
        end
        clock <= clock + 1;
        if (found != 3) begin
            $display("%s agrees for %0d clocks", FILE, clock + 1);
            done <= 1;
        end else if (clock + 1 == next_clock) begin
            inputs <= next_inputs;
            expected <= next_expected;
            found = $fscanf(file, "%h %h %h", next_clock, next_inputs, next_expected);
        end
    end
endmodule
