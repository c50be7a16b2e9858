// A PicoRV32 with 4 KiB of RAM at 0 and the LCD at 0x10000000, on Wishbone.
`timescale 1ns / 1ns

module soc;
    reg clk = 0, rst = 1;
    always #500 clk = !clk;

    wire cyc, stb, we, lcd_ack, trap;
    wire [3:0] sel;
    wire [31:0] adr, written, lcd_word;
    wire for_lcd = adr[28];

    reg [7:0] ram [0:4095];
    reg [31:0] ram_word;
    reg ram_ack = 0;
    integer i;
    always @(posedge clk) begin
        ram_ack <= cyc && stb && !for_lcd && !ram_ack;
        for (i = 0; i < 4; i = i + 1) begin
            ram_word[8 * i +: 8] <= ram[{adr[11:2], i[1:0]}];
            if (ram_ack && we && sel[i]) ram[{adr[11:2], i[1:0]}] <= written[8 * i +: 8];
        end
    end

    picorv32_wb cpu(
        .wb_clk_i(clk), .wb_rst_i(rst), .trap(trap),
        .wbm_cyc_o(cyc), .wbm_stb_o(stb), .wbm_we_o(we), .wbm_adr_o(adr), .wbm_sel_o(sel), .wbm_dat_o(written),
        .wbm_dat_i(for_lcd ? lcd_word : ram_word), .wbm_ack_i(lcd_ack || ram_ack)
    );

    wire lcd_e, lcd_e2, lcd_rs;
    wire [3:0] lcd_db;
    lcd lcd(
        .clk(clk), .rst(rst),
        .wb_cyc(cyc), .wb_stb(stb && for_lcd), .wb_we(we), .wb_adr(adr[8:0]), .wb_sel(sel), .wb_dat_i(written),
        .wb_dat_o(lcd_word), .wb_ack(lcd_ack),
        .lcd_e(lcd_e), .lcd_e2(lcd_e2), .lcd_rs(lcd_rs), .lcd_db_o(lcd_db), .lcd_db_i(4'd0)
    );

    initial begin
        $readmemh("firmware.hex", ram);
        $dumpfile("pins.vcd");
        $dumpvars(0, lcd_e, lcd_e2, lcd_rs, lcd_db);
        #3000 rst = 0;
        wait (trap) $finish;
    end
    initial #500_000_000 $fatal(1, "The firmware has not finished.");
endmodule
