// A 4-bit driver that makes the mistake named by +fault=, for the tests of `check`.
`timescale 1ns / 1ps
module tb;
    reg lcd_en = 0, lcd_rs = 0, lcd_rw;
    reg [7:4] lcd_data;
    reg [8*24-1:0] fault = "", file = "";

    task nibble(input rs, input [3:0] value, input integer wait_us);
        begin
            {lcd_rs, lcd_rw, lcd_data} = {rs, fault == "rw-high", value};
            #200 lcd_en = 1;
            #(fault == "e-too-short" ? 100 : 500) lcd_en = 0;
            #100 lcd_data = 4'bz;
            #(700 + wait_us * 1000);
        end
    endtask

    task send(input rs, input [7:0] value, input integer wait_us);
        begin
            nibble(rs, value[7:4], 0);
            nibble(rs, value[3:0], wait_us);
        end
    endtask

    initial begin
        if ($value$plusargs("fault=%s", fault) && $value$plusargs("file=%s", file)) $dumpfile(file);
        $dumpvars(0, tb);
        #(fault == "lost-at-power-on" ? 1_000 : 41_000_000);
        if (fault != "never-initialised") begin
            nibble(0, 3, 4200);
            nibble(0, 3, 110);
            nibble(0, 3, 70);
            nibble(0, 2, 70);
            send(0, fault == "one-line-mode" ? 8'h20 : 8'h28, 70);
            send(0, fault == "display-off" ? 8'h08 : 8'h0c, 70);
            send(0, 8'h01, fault == "lost-after-clear" ? 1400 : 2300);
        end
        if (fault == "nibble-phase") nibble(1, 4, 70);
        if (fault == "still-in-cgram") send(0, 8'h40, 70);
        if (fault == "off-screen") send(0, 8'h90, 70);
        if (fault == "one-line-mode") send(0, 8'hc0, 70);
        send(fault != "no-text", "H", fault == "lost-while-busy" ? 10 : 70);
        send(fault != "no-text", "e", 70);
        send(fault != "no-text", "y", 70);
        $finish;
    end
endmodule
