// The top level for the iCEBreaker. This file is yours to edit; top.pcf puts its ports on the pins.
`timescale 1ns / 1ps

module top #(parameter CLOCK_HZ = 12000000) (
    input  wire       clk,        // the board's 12 MHz clock
    input  wire       rst_n,      // the board's button: restart
    output wire       led_ready,  // the board's green LED: init_done
    output wire       lcd_rs,     // LCD pin 4, RS
    output wire       lcd_rw,     // nothing (always low); tie LCD pin 5, R/W to ground
    output wire       lcd_e,      // LCD pin 6, E
    output wire [3:0] lcd_db      // the LCD's data lines, up to DB7
);
    // The button is not in step with the clock, so it goes through two flip-flops.
    reg [1:0] pressed = 2'b00;
    always @(posedge clk) pressed <= {pressed[0], !rst_n};

    // Something to show: a number that goes up ten times a second. Put your own logic here.
    reg [24:0] ticks = 25'd0;
    reg [31:0] count = 32'd0;
    always @(posedge clk) begin
        ticks <= ticks + 25'd1;
        if ({7'd0, ticks} == CLOCK_HZ / 10 - 1) begin
            ticks <= 25'd0;
            count <= count + 32'd1;
        end
    end

    // The core keeps panel.txt on the glass. Each field there is an input here.
    wire init_done, fault;
    hd44780_panel #(.CLOCK_HZ(CLOCK_HZ)) lcd(
        .clk(clk),
        .rst(pressed[1]),
        .count(count[15:0]),
        .lcd_e(lcd_e), .lcd_e2(), .lcd_rs(lcd_rs), .lcd_rw(lcd_rw),
        .lcd_db_o(lcd_db), .lcd_db_oe(), .lcd_db_i(4'd0),
        .init_done(init_done), .fault(fault)
    );

    assign led_ready = !init_done;
endmodule
