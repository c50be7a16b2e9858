// Plays pins.txt into the hand-written models. Each line is a wait in ns, then E, RS, R/W and DB7 to DB0.
// With BACKPACK, E and RS stand for SCL and SDA. The byte on the lines at the end of each read is printed.
`timescale 1ns / 1ps

module played;
    parameter COLS = 16, ROWS = 2, BACKPACK = 0;
    reg [10:0] pins, next;
    integer file, gap;
    wire e, rs, rw;
    wire [7:0] db;
    wire [31:0] violations;

    generate if (BACKPACK) begin : i2c
        wire scl = pins[10] ? 1'bz : 1'b0, sda = pins[9] ? 1'bz : 1'b0;
        pcf8574_model backpack(.scl(scl), .sda(sda), .e(e), .rs(rs), .rw(rw), .db(db), .backlight(), .violations());
    end else begin : parallel
        assign {e, rs, rw, db} = pins;
    end endgenerate
    hd44780_model #(.COLS(COLS), .ROWS(ROWS)) lcd(.e(e), .rs(rs), .rw(rw), .db(db), .violations(violations));

    initial begin
        file = $fopen("pins.txt", "r");
        while ($fscanf(file, "%d %b\n", gap, next) == 2) begin
            #gap if (e && rw && !next[10] && !BACKPACK) $display("read %b", db[7:4]);
            pins = next;
        end
        #3e6 $display("violations %0d", violations);
    end
endmodule
