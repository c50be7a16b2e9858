// A testbench for the panel on the README's first page. With Icarus:
//
//   hd44780-hdl verilog --clock 1MHz -o hd44780_panel.v \
//       --panel 'Temp {t:i12/16:.1}°C\n{adc:u12*3.3/4095:.2} V  {run:u1:STOP|RUN}'
//   iverilog -o thermometer thermometer.v hd44780_panel.v && vvp thermometer
//   hd44780-hdl check thermometer.vcd
`timescale 1ns / 1ns

module thermometer;
    reg clk = 0;
    always #500 clk = !clk;

    wire lcd_e, lcd_rs;
    wire [3:0] lcd_db;

    hd44780_panel lcd(
        .clk(clk), .rst(1'b0),
        .t(-12'd85), .adc(12'd2048), .run(1'b1),
        .lcd_e(lcd_e), .lcd_rs(lcd_rs), .lcd_db_o(lcd_db), .lcd_db_i(4'd0),
        .lcd_e2(), .lcd_rw(), .lcd_db_oe(), .init_done(), .fault()
    );

    initial begin
        $dumpfile("thermometer.vcd");
        $dumpvars(1, thermometer);
        #90_000_000 $finish;
    end
endmodule
