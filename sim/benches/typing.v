// Types the bytes of keys.txt into a terminal with `--host stream`, and records its pins.
// With STROBED each is offered for one clock, a keypad's way; otherwise as fast as the handshake allows.
`timescale 1ns / 1ns

module typing;
    parameter STROBED = 0;
    reg clk = 0, valid = 0;
    reg [7:0] key = 0;
    wire ready;
    integer file, next;
    always #500 clk = !clk;

`ifdef BACKPACK
    wire scl_oe, sda_oe;
    tri1 scl = scl_oe ? 1'b0 : 1'bz, sda = sda_oe ? 1'b0 : 1'bz;
    integer edges = 0;
    always @(negedge sda) if (scl) edges = 0;
    always @(negedge scl) edges = edges % 9 + 1;
    assign sda = edges == 9 ? 1'b0 : 1'bz;
    `define PINS .i2c_scl_oe(scl_oe), .i2c_sda_oe(sda_oe), .i2c_sda_i(sda)
    `define RECORDED scl, sda
`else
    wire e, rs;
    wire [3:0] db;
    `define PINS .lcd_e(e), .lcd_rs(rs), .lcd_db_o(db), .lcd_db_i(4'd0)
    `define RECORDED e, rs, db
`endif
    hd44780_terminal lcd(.clk(clk), .rst(1'b0), .in_valid(valid), .in_ready(ready), .in_data(key), `PINS);

    initial begin
        $dumpfile("pins.vcd");
        $dumpvars(1, `RECORDED);
        file = $fopen("keys.txt", "r");
        for (next = $fgetc(file); next >= 0; next = $fgetc(file)) begin
            {valid, key} <= {1'b1, next[7:0]};
            @(posedge clk);
            while (!ready && !STROBED) @(posedge clk);
            {valid, key} <= {1'b0, 8'hxx};
            if (STROBED) repeat (200) @(posedge clk);
        end
        #180_000_000 $finish;
    end
endmodule
