// Plays pins.txt into the hand-written models. Each line is a wait in ns; then E, RS, R/W, and DB7 to DB0 with Z for
// a line that is let go. With BACKPACK, E and RS stand for SCL and SDA. The byte at the end of each read is printed.
//
// A build in Verilator takes far longer than a run, so there is one module of each kind, and +module=N chooses it.
`timescale 1ns / 1ps

module played;
    player #(.NUMBER(0), .COLS(16), .ROWS(2), .BACKPACK(1)) backpack();
    player #(.NUMBER(1), .COLS(16), .ROWS(2)) usual();
    player #(.NUMBER(2), .COLS(20), .ROWS(4)) four_rows();
    player #(.NUMBER(3), .COLS(16), .ROWS(1)) split();
    player #(.NUMBER(4), .COLS(40), .ROWS(2)) wide();
    player #(.NUMBER(5), .COLS(8), .ROWS(1)) one_line();
endmodule

module player #(parameter NUMBER = 0, COLS = 16, ROWS = 2, BACKPACK = 0);
    // Version 5.006 of Verilator wraps a delay of over 4 ms.
    localparam LONGEST_WAIT = 1_000_000;
    // Two states cannot hold a Z, so the file's characters become levels and enables.
    reg [8*11-1:0] line, shown = 0;
    reg [10:0] levels = 0, driven = 0;
    integer chosen, file, gap, n;
    always @(shown) for (n = 0; n < 11; n = n + 1) begin
        levels[n] <= shown[8*n +: 8] == "1";
        driven[n] <= shown[8*n +: 8] == "1" || shown[8*n +: 8] == "0";
    end

    wire e, rs, rw;
    wire [7:0] db;
    wire [31:0] violations;

    genvar k;
    generate if (BACKPACK != 0) begin : i2c
        wire scl, sda;
        assign scl = driven[10] && !levels[10] ? 1'b0 : 1'bz;
        assign sda = driven[9] && !levels[9] ? 1'b0 : 1'bz;
        pcf8574_model backpack(.scl(scl), .sda(sda), .e(e), .rs(rs), .rw(rw), .db(db), .backlight(), .violations());
    end else begin : parallel
        assign {e, rs, rw} = levels[10:8];
        for (k = 0; k < 8; k = k + 1) begin : lines
            assign db[k] = driven[k] ? levels[k] : 1'bz;
        end
    end endgenerate
    hd44780_model #(.COLS(COLS), .ROWS(ROWS)) lcd(.e(e), .rs(rs), .rw(rw), .db(db), .violations(violations));

    initial if ($value$plusargs("module=%d", chosen) && chosen == NUMBER) begin
        file = $fopen("pins.txt", "r");
        while ($fscanf(file, "%d %s\n", gap, line) == 2) begin
            repeat (gap / LONGEST_WAIT) #LONGEST_WAIT;
            if (gap % LONGEST_WAIT != 0) #(gap % LONGEST_WAIT);
            if (e && rw && line[8*10 +: 8] == "0" && BACKPACK == 0) $display("read %b", db[7:4]);
            shown = line;
        end
        #3e6 $display("violations %0d", violations);
        $finish;
    end
endmodule
