// An LCD's I2C backpack for testbenches, from hd44780-hdl (MIT licence). It cannot be synthesised.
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
    // ---- The datasheet's figures. Times are in ns.

    localparam real PERIOD = 10000, LOW = 4700, HIGH = 4000, BUS_FREE = 4700;
    localparam real START_SETUP = 4700, START_HOLD = 4000, STOP_SETUP = 4000, DATA_SETUP = 250, DATA_HOLD = 300;
    localparam real PORT_DELAY = 4000;  // the longest from an ACK's clock until the port has the byte
    localparam DATA_CLOCKS = 8, ACK_CLOCK = 9;
    localparam WRITE = 1'b0;            // the bit after the address

    // ---- The port, which powers up all ones

    localparam RS_PIN        = MJKDZ != 0 ? 6 : 0;
    localparam RW_PIN        = MJKDZ != 0 ? 5 : 1;
    localparam E_PIN         = MJKDZ != 0 ? 4 : 2;
    localparam BACKLIGHT_PIN = MJKDZ != 0 ? 7 : 3;
    localparam DB4_PIN       = MJKDZ != 0 ? 0 : 4;

    reg [7:0] port = 8'hff, received = 8'hff;
    assign rs = port[RS_PIN];
    assign rw = port[RW_PIN];
    assign e = port[E_PIN];
    assign backlight = port[BACKLIGHT_PIN];
    // A high is only a pull-up, so the LCD can answer over it.
    assign db[4] = port[DB4_PIN]     ? 1'bz : 1'b0;
    assign db[5] = port[DB4_PIN + 1] ? 1'bz : 1'b0;
    assign db[6] = port[DB4_PIN + 2] ? 1'bz : 1'b0;
    assign db[7] = port[DB4_PIN + 3] ? 1'bz : 1'b0;
    pullup pull_ups [7:0] (db);

    // The LCD gets the worst: the longest delay if E falls, and otherwise none.
    initial forever begin
        wait (port != received);
        if (port[E_PIN] && !received[E_PIN]) #PORT_DELAY;
        port = received;
    end

    // ---- Limits

    localparam real NEVER = -1e15;
    localparam real INSTANT = 0.001;        // the simulation's smallest step
    localparam real ROUNDING = INSTANT / 2; // two times that are closer than this are the same
    localparam RULES = 9, LONGEST_RULE = 15;

    real now;
    reg [8*LONGEST_RULE-1:0] named [0:RULES-1];
    integer names = 0;

    task judge(input [8*LONGEST_RULE-1:0] rule, input real since, input real limit);
        integer n;
        reg known;
        if (now - since < limit - ROUNDING) begin
            violations = violations + 1;
            known = 0;
            for (n = 0; n < names; n = n + 1) known = known || named[n] == rule;
            if (!known) begin
                named[names] = rule;
                names = names + 1;
                $display("LCD: %0s at %0.0f ns: %0.1f ns, but the limit is %0.0f ns", rule, now, now - since, limit);
            end
        end
    endtask

    // ---- The bus

    localparam NO_TRANSFER = -1;
    integer clocks = NO_TRANSFER;  // in this byte so far
    reg [7:0] shifter = 0;
    reg is_address = 0, is_mine = 0, scl_high = 1, sda_high = 1;
    real rose = NEVER, fell = NEVER, moved = NEVER, started = NEVER, stopped = NEVER;

    reg to_acknowledge = 0, acknowledging = 0;
    initial forever begin
        wait (acknowledging != to_acknowledge);
        #DATA_HOLD acknowledging = to_acknowledge;
    end
    assign sda = acknowledging ? 1'b0 : 1'bz;
    pullup (scl);
    pullup (sda);

    task scl_falls;
        begin
            judge("i2c-start-hold", started, START_HOLD);
            judge("i2c-high", rose, HIGH);
            fell = now;
            if (clocks == DATA_CLOCKS && is_address) is_mine = shifter == {ADDRESS, WRITE};
            if (clocks == ACK_CLOCK) begin
                clocks = 0;
                is_address = 0;
            end
            to_acknowledge = clocks == DATA_CLOCKS && is_mine;
        end
    endtask

    task stop_condition;
        begin
            judge("i2c-stop-setup", rose, STOP_SETUP);
            stopped = now;
            clocks = NO_TRANSFER;
        end
    endtask

    task start_condition;
        begin
            judge("i2c-start-setup", rose, START_SETUP);
            judge("i2c-bus-free", stopped, BUS_FREE);
            started = now;
            clocks = 0;
            is_address = 1;
        end
    endtask

    task sda_moves;
        reg may_be_ours;  // the backpack's own ACK, as it begins or ends
        begin
            may_be_ours = sda_high ? clocks == 0 && !is_address : clocks == DATA_CLOCKS;
            if (moved < fell && !may_be_ours) judge("i2c-data-hold", fell, DATA_HOLD);
            moved = now;
        end
    endtask

    task scl_rises;
        begin
            judge("i2c-low", fell, LOW);
            judge("i2c-period", rose, PERIOD);
            judge("i2c-data-setup", moved, DATA_SETUP);
            rose = now;
            if (clocks != NO_TRANSFER) clocks = clocks + 1;
            if (clocks < ACK_CLOCK) shifter = {shifter[6:0], sda_high};
            if (clocks == ACK_CLOCK && is_mine && !is_address) received = shifter;
        end
    endtask

    // A change of SDA at the instant of an edge of SCL comes after a fall, and before a rise.
    initial forever begin
        @(scl, sda);
        now = $realtime;
        #INSTANT;  // until all the changes of this instant are in
        if (scl_high && scl === 1'b0) scl_falls;
        if (sda_high != (sda !== 1'b0)) begin
            sda_high = !sda_high;
            if (!scl_high || scl === 1'b0) sda_moves;
            else if (sda_high) stop_condition;
            else start_condition;
        end
        if (!scl_high && scl !== 1'b0) scl_rises;
        scl_high = scl !== 1'b0;
    end
endmodule
