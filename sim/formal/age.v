// Clocks since `happens` was last high; zero while it is.
//
// The count has two digits: the lower eight bits run to RADIX - 1, and the rest count those runs and
// stick at their top. It measures the same time in any radix; one that suits the lemmas spares the
// solver a multiplication.
module age #(
    parameter RADIX = 256,
    // Whether the event is taken to lie far back at power-on, not at that moment.
    parameter LONG_AGO = 1
) (
    input clk,
    input happens,
    output [27:0] now,
    // As `now`, but leaving out an event in this clock.
    output reg [27:0] earlier = {{20{LONG_AGO != 0}}, 8'd0}
);
    wire [19:0] runs = now[27:8];
    assign now = happens ? 0 : earlier;
    always @(posedge clk) earlier <= now[7:0] >= RADIX - 1 ? {&runs ? runs : runs + 1'b1, 8'd0} : {runs, now[7:0] + 1'b1};
endmodule
