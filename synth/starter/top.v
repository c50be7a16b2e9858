// The top level for the @TITLE@. This file is yours to edit; @PINS@ puts its ports on the pins.
`timescale 1ns / 1ps

module top #(parameter CLOCK_HZ = @HZ@) (
@PORTS@
);
?button     // The button is not in step with the clock, so it goes through two flip-flops.
?button     reg [1:0] pressed = 2'b00;
?button     always @(posedge clk) pressed <= {pressed[0], @PRESSED@};
?button
?fields     // Something to show: a number that goes up ten times a second. Put your own logic here.
?fields     reg [24:0] ticks = 25'd0;
?fields     reg [31:0] count = 32'd0;
?fields     always @(posedge clk) begin
?fields         ticks <= ticks + 25'd1;
?fields         if ({7'd0, ticks} == CLOCK_HZ / 10 - 1) begin
?fields             ticks <= 25'd0;
?fields             count <= count + 32'd1;
?fields         end
?fields     end
?letters     wire [8 * @LETTERS@ - 1:0] letters = {@LETTERS@{5'b00110, count[2:0]}};  // the characters 0 to 7
?fields
?polled     // The data lines are let go while the LCD answers.
?polled     wire [@TOP_BIT@:0] db_o;
?polled     wire db_oe;
?polled     assign lcd_db_io = db_oe ? db_o : @WIDTH@'bz;
?polled
?backpack     // The lines are only ever pulled low; the backpack's resistors pull them up.
?backpack     wire scl_oe, sda_oe;
?backpack     assign i2c_scl = scl_oe ? 1'b0 : 1'bz;
?backpack     assign i2c_sda = sda_oe ? 1'b0 : 1'bz;
?backpack
?panel     // The core keeps panel.txt on the screen. Each field there is an input here.
?!panel     // The core shows what arrives on the serial port, at @BAUD@ baud.
    wire init_done, fault;
    @CORE@ #(.@PARAMETER@(CLOCK_HZ)) lcd(
        .clk(clk),
?button         .rst(pressed[1]),
?!button         .rst(1'b0),
?fields @FIELDS@
?!panel         .uart_rx(uart_rx), .backlight(@BACKLIGHT@),
?backpack ?panel         .backlight_off(1'b0),
?backpack         .i2c_scl_oe(scl_oe), .i2c_sda_oe(sda_oe), .i2c_sda_i(i2c_sda),
?!backpack         .lcd_e(lcd_e), .lcd_e2(@E2@), .lcd_rs(lcd_rs), .lcd_rw(@RW@),
?polled         .lcd_db_o(db_o), .lcd_db_oe(db_oe), .lcd_db_i(lcd_db_io),
?!backpack ?!polled         .lcd_db_o(lcd_db), .lcd_db_oe(), .lcd_db_i(@WIDTH@'d0),
        .init_done(init_done), .fault(fault)
    );

@OUTPUTS@
endmodule
