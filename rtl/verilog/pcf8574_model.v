// An LCD's I2C backpack for benches, from hd44780-hdl (MIT licence). It cannot be synthesised.
//
// It goes between a driver's open-drain SCL and SDA and hd44780_model, and has the bus's pull-ups. It names each
// limit of a 100 kHz bus the first time that it is broken, and counts every time in `violations`.
`timescale 1ns / 1ps

module pcf8574_model #(
    parameter [6:0] ADDRESS = 7'h27,
    parameter MJKDZ = 0  // the other common wiring, with the data lines on P0 to P3
) (
    inout  wire        scl, sda,
    output wire        e, rs, rw,
    inout  wire [7:0]  db,
    output wire        backlight,  // the pin's level, which lights most backpacks when it is high
    output reg  [31:0] violations = 0
);
    reg [7:0] port = 8'hff, shifter = 0, target = 0;
    reg acknowledging = 0, is_address = 0, high = 1, level = 1;
    reg [8:0] named = 0;
    integer clocks = -1;  // in this byte so far; -1 outside a transfer
    real now, rose = -1e15, fell = -1e15, moved = -1e15, started = -1e15, stopped = -1e15;

    pullup (scl), (sda);
    assign sda = acknowledging ? 1'b0 : 1'bz;
    assign {backlight, e, rw, rs} = MJKDZ ? {port[7], port[4], port[5], port[6]} : port[3:0];
    // A high is only weak, so the LCD can answer over it.
    assign (strong0, weak1) db[7:4] = MJKDZ ? port[3:0] : port[7:4];

    task judge(input integer number, input [8*15-1:0] rule, input real since, input real limit);
        if (now - since < limit - 0.0005) begin
            if (!named[number]) $display("LCD: %0s at %0.0f ns: %0.1f ns, but the limit is %0.0f ns", rule, now, now - since, limit);
            named[number] = 1;
            violations = violations + 1;
        end
    endtask

    always @(scl, sda) begin
        now = $realtime;
        #0.001;  // once all the changes of this instant are in
        if (high && scl === 1'b0) begin
            judge(0, "i2c-start-hold", started, 4000);
            judge(1, "i2c-high", rose, 4000);
            fell = now;
            if (clocks == 8 && is_address) target = shifter;
            if (clocks == 9) {clocks, is_address} = 0;
            acknowledging <= #300 clocks == 8 && target == {ADDRESS, 1'b0};
        end
        if (level != (sda !== 1'b0)) begin
            level = !level;
            if (high && scl !== 1'b0 && level) begin
                judge(2, "i2c-stop-setup", rose, 4000);
                stopped = now;
                clocks = -1;
            end else if (high && scl !== 1'b0) begin
                judge(3, "i2c-start-setup", rose, 4700);
                judge(4, "i2c-bus-free", stopped, 4700);
                started = now;
                {clocks, is_address} = 1;
            end else begin
                // Round an ACK it may be the backpack that moves the line.
                if (moved < fell && (level ? clocks != 0 || is_address : clocks != 8)) judge(5, "i2c-data-hold", fell, 300);
                moved = now;
            end
        end
        if (!high && scl !== 1'b0) begin
            judge(6, "i2c-low", fell, 4700);
            judge(7, "i2c-period", rose, 10000);
            judge(8, "i2c-data-setup", moved, 250);
            rose = now;
            if (clocks >= 0) clocks = clocks + 1;
            if (clocks < 9) shifter = {shifter[6:0], level};
            // The port may take 4 us. The LCD gets the worst: that long if E falls, and otherwise no time.
            if (clocks == 9 && acknowledging && !is_address) port <= #(e && !shifter[MJKDZ ? 4 : 2] ? 4000 : 0) shifter;
        end
        high = scl !== 1'b0;
    end
endmodule
