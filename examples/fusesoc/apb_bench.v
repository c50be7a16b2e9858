// Writes two words of text over APB, and records the LCD's pins.
`timescale 1ns / 1ns

module apb_bench;
    reg clk = 0;
    always #500 clk = !clk;

    reg psel = 0, penable = 0;
    reg [8:0] paddr = 0;
    reg [31:0] pwdata = 0;
    wire pready, lcd_e, lcd_rs;
    wire [3:0] lcd_db;

    hd44780_display lcd(
        .clk(clk), .rst(1'b0),
        .psel(psel), .penable(penable), .pwrite(1'b1), .paddr(paddr), .pstrb(4'hf), .pwdata(pwdata), .pready(pready),
        .lcd_e(lcd_e), .lcd_rs(lcd_rs), .lcd_db_o(lcd_db), .lcd_db_i(4'd0)
    );

    // The first character goes in the low byte.
    task write(input [8:0] address, input [31:0] text);
        begin
            @(posedge clk) {psel, paddr, pwdata} <= {1'b1, address, text[7:0], text[15:8], text[23:16], text[31:24]};
            @(posedge clk) penable <= 1;
            @(posedge clk) while (!pready) @(posedge clk);
            {psel, penable} <= 0;
        end
    endtask

    initial begin
        $dumpfile("pins.vcd");
        $dumpvars(1, apb_bench);
        write(0, "Fuse");
        write(4, "SoC!");
        #90_000_000 $finish;
    end
endmodule
