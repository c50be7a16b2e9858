// Gives a panel new values on every clock, and prints each byte that it sends: the clock, then 256 * RS + the byte.
// The test puts the connections of the template's fields in the place that is marked.
module restless;
    reg clk = 0;
    reg [47:0] values = 0;
    wire e, rs;
    wire [7:0] db;
    integer file, clocks = 0;

    hd44780_panel lcd(.clk(clk), .rst(1'b0), FIELDS .lcd_e(e), .lcd_rs(rs), .lcd_db_o(db), .lcd_db_i(8'd0));

    initial begin
        file = $fopen("values.txt", "r");
        while ($fscanf(file, "%b\n", values) == 1) begin
            #1 clk = 1;
            #1 clk = 0;
            clocks = clocks + 1;
        end
    end
    always @(posedge e) $display("%0d %0d", clocks, {rs, db});
endmodule
