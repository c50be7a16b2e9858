// Runs a board design `top` for `CLOCKS clocks of `PERIOD_NS each, and writes its LCD pins to pins.vcd.
module bench (input clk);
    wire lcd_rs, lcd_rw, lcd_e;
    wire [3:0] lcd_db;
    top `PARAMETERS board (
        .clk(clk), .rst_n(1'b1), .led_ready(), .lcd_rs(lcd_rs), .lcd_rw(lcd_rw), .lcd_e(lcd_e),
`ifdef BITSTREAM
        .lcd_db_0(lcd_db[0]), .lcd_db_1(lcd_db[1]), .lcd_db_2(lcd_db[2]), .lcd_db_3(lcd_db[3])
`else
        .lcd_db(lcd_db)
`endif
    );

    integer file, edges = 0;
    wire [6:0] pins = {lcd_e, lcd_rs, lcd_rw, lcd_db};
    reg [6:0] last;
    initial begin
        file = $fopen("pins.vcd", "w");
        $fdisplay(file, "$timescale 1ns $end $var wire 1 e E $end $var wire 1 s RS $end $var wire 1 w RW $end");
        $fdisplay(file, "$var wire 4 d DB [7:4] $end $enddefinitions $end");
    end
    always @(posedge clk) begin
        if (edges == 0 || pins !== last) $fdisplay(file, "#%0d %be %bs %bw b%b d", edges * `PERIOD_NS, lcd_e, lcd_rs, lcd_rw, lcd_db);
        last <= pins;
        edges <= edges + 1;
        if (edges == `CLOCKS) begin
            $fclose(file);
            $finish;
        end
    end
endmodule
