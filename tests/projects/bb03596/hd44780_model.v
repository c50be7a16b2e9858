// An HD44780 character LCD for benches, from hd44780-hdl (MIT licence). It cannot be synthesised.
//
// Join it to any driver's pins. On four lines, leave db[3:0] open. It gets power at time zero, and then
//   - prints the glass whenever that has changed and stood still;
//   - names each limit the first time that it is broken, and counts every time in `violations`;
//   - loses what is written while it is busy, and answers reads, as a chip at 270 kHz does.
// A 40x4 module is two of these, each a 40x2 with an E of its own.
`timescale 1ns / 1ps

module hd44780_model #(
    parameter COLS = 16,
    parameter ROWS = 2,
    parameter SPLIT = COLS == 16 && ROWS == 1,  // the usual 16x1 is wired as two lines of eight
    parameter [8*7-1:0] CHIP = "hd44780",       // or "ws0010" or "ks0073"
    // The limits in ns: the original chip's bus, and the waits of the slowest clone.
    parameter real E_CYCLE = 1000, E_HIGH = 450, ADDRESS_SETUP = 140, ADDRESS_HOLD = 20,
    parameter real DATA_SETUP = 195, DATA_HOLD = 20, READ_DELAY = 360,
    parameter real EXEC = 62e3, CLEAR = 2.2e6, POWER_ON = 40e6,
    parameter real STILL = 2e6                  // the glass is printed once it has stood for this long
) (
    input  wire        e, rs, rw,
    inout  wire [7:0]  db,
    output reg  [31:0] violations = 0
);
    localparam real NEVER = -1e15;
    real now;

    // ---- Limits

    reg [8*13-1:0] named [0:15];
    integer names = 0;

    task violate(input [8*13-1:0] rule, input real measured, input real limit);
        integer n;
        reg known;
        begin
            violations = violations + 1;
            known = 0;
            for (n = 0; n < names; n = n + 1) known = known || named[n] == rule;
            if (!known) begin
                named[names] = rule;
                names = names + 1;
                if (limit == 0) $display("LCD: %0s at %0.0f ns: the data lines are driven during a read", rule, now);
                else $display("LCD: %0s at %0.0f ns: %0.1f ns, but the limit is %0.0f ns", rule, now, measured, limit);
            end
        end
    endtask

    task judge(input [8*13-1:0] rule, input real measured, input real limit);
        if (measured < limit - 0.0005) violate(rule, measured, limit);
    endtask

    // ---- The chip's memories and settings, as its own reset leaves them

    reg [7:0] ddram [0:79];
    reg [7:0] cgram [0:63];
    reg [6:0] counter = 0;
    reg [7:0] prefetch = 0;  // what the next data read gives
    reg in_cgram = 0, increment = 1, auto_shift = 0, display_on = 0, eight_bit = 1, two_lines = 0;
    reg extended = 0, four_lines = 0;  // a KS0073's RE and NW
    integer shifted = 0, length = 80, apart = 128, i;  // a line's characters, and from its address to the next

    // Most chips carry an address that is past a line's end on into the next line.
    function integer index_of(input [6:0] address);
        index_of = (address / apart * length + address % apart) % 80;
    endfunction

    task move(input up);
        integer index;
        begin
            index = (index_of(counter) + (up ? 1 : 79)) % 80;
            counter = in_cgram ? (counter + (up ? 1 : 63)) % 64 : index / length * apart + index % length;
        end
    endtask

    task execute(input is_data, input is_read, input [7:0] code);
        begin
            if (is_data) begin
                if (!is_read && in_cgram) cgram[counter[5:0]] = code;
                if (!is_read && !in_cgram) ddram[index_of(counter)] = code;
                if (!is_read && !in_cgram && auto_shift) shifted = (shifted + (increment ? 1 : 79)) % 80;
                move(increment);
            end else casez (code)
                8'b1???_????: {in_cgram, counter} = {1'b0, code[6:0]};
                8'b01??_????: {in_cgram, counter} = {2'b10, code[5:0]};
                8'b001?_????: {eight_bit, two_lines, extended} = {code[4:3], CHIP == "ks0073" && code[2]};
                8'b0001_1???: if (CHIP != "ws0010" || code[1:0] != 3) shifted = (shifted + (code[2] ? 79 : 1)) % 80;
                8'b0001_0???: if (CHIP != "ws0010" || code[1:0] != 3) move(code[2]);
                8'b0000_1???: if (extended) four_lines = code[0]; else display_on = code[2];
                8'b0000_01??: {increment, auto_shift} = code[1:0];
                8'b0000_001?: {in_cgram, counter, shifted} = 0;
                8'b0000_0001: begin
                    for (i = 0; i < 80; i = i + 1) ddram[i] = " ";
                    {increment, in_cgram, counter, shifted} = {1'b1, 40'd0};
                end
                default: ;
            endcase
            length = four_lines ? 20 : two_lines ? 40 : 80;
            apart = four_lines ? 32 : two_lines ? 64 : 128;
            if (is_data ? is_read : code >= 8'h40 || code[7:3] == 5'b00010)
                prefetch = in_cgram ? cgram[counter[5:0]] : ddram[index_of(counter)];
        end
    endtask

    // ---- The glass

    reg [8*COLS*ROWS:0] glass = {1'b0, {COLS * ROWS{" "}}};  // the top bit says that the display is on
    reg [8*COLS*ROWS:0] printed = {1'b0, {COLS * ROWS{" "}}};
    real changed = 0;

    task look;
        integer row, col, home;
        reg [8*COLS*ROWS:0] seen;
        begin
            seen[8*COLS*ROWS] = display_on;
            for (row = 0; row < ROWS; row = row + 1)
                for (col = 0; col < COLS; col = col + 1) begin
                    home = CHIP == "ks0073" ? row * 32 + col
                        : SPLIT ? col / 8 * 64 + col % 8 : row % 2 * 64 + row / 2 * COLS + col;
                    // A row whose line the chip does not drive stays blank.
                    seen[8*(row*COLS+col) +: 8] = home % apart >= (CHIP == "ks0073" ? 32 : 64) ? " "
                        : ddram[home / apart * length + (home % apart + shifted) % length];
                end
            if (seen != glass) changed = now;
            glass = seen;
        end
    endtask

    // ROM A00 has a yen sign for the backslash, and arrows from 7e.
    function is_ascii(input [7:0] code);
        is_ascii = code >= 8'h20 && code < 8'h7e && code != 8'h5c;
    endfunction

    always begin : print
        integer n;
        reg others;
        wait (glass != printed);
        while ($realtime < changed + STILL - 0.5) #(changed + STILL - $realtime);
        if (glass != printed) begin
            $display("LCD at %0.3f ms%0s", changed / 1e6, glass[8*COLS*ROWS] ? ":" : ", with the display off:");
            others = 0;
            for (n = 0; n < COLS * ROWS; n = n + 1) begin
                if (n % COLS == 0) $write("|");
                $write("%c", is_ascii(glass[8*n +: 8]) ? glass[8*n +: 8] : "?");
                if (n % COLS == COLS - 1) $display("|");
                others = others || !is_ascii(glass[8*n +: 8]);
            end
            if (others) $write("Codes shown as ?:");
            for (n = 0; n < COLS * ROWS; n = n + 1) if (!is_ascii(glass[8*n +: 8])) $write(" %h", glass[8*n +: 8]);
            if (others) $display("");
        end
        printed = glass;
    end

    // ---- Bytes: nibbles are paired, and the chip is busy after each

    real busy_until = 10e6, owed_since = NEVER, owed = 0;
    reg owes_clear = 0, judged = 0;  // which wait is owed; it has been judged for this byte
    reg half = 0, first_was_read = 0, first_was_busy = 0;
    reg [3:0] first_nibble = 0;
    reg [6:0] old_counter = 0;
    integer zeros = 0;

    task take(input is_data, input is_read, input [7:0] lines);
        reg [7:0] code;
        reg busy, is_status;
        begin
            is_status = is_read && !is_data;
            busy = now < busy_until && !is_status;
            zeros = !is_data && !is_read && lines < 16 && !busy ? zeros + 1 : 0;
            if (CHIP == "ws0010" && zeros > (eight_bit ? 0 : 4) && db[3:0] === 4'bzzzz) begin
                {half, eight_bit} = 2'b01;  // its way to regain phase
            end else if (!eight_bit && !half) begin
                {half, first_nibble, first_was_read, first_was_busy} = {1'b1, lines[7:4], is_read, busy};
            end else begin
                code = eight_bit ? lines : {first_nibble, lines[7:4]};
                if (is_status) begin
                    if (!code[7]) owed_since = NEVER;
                end else if (!busy && !(half && first_was_busy)) begin
                    owes_clear = !is_data && code >= 1 && code <= 3;
                    busy_until = now + (!owes_clear ? 37e3 : CHIP == "ws0010" ? 6.2e6 : 1.52e6);
                    owed = owes_clear ? CLEAR : EXEC;
                    if (owed < busy_until - now) owed = busy_until - now;
                    owed_since = now;
                    old_counter = counter;
                    execute(is_data, is_read, code);
                    look;
                end
                half = 0;
            end
            judged = half && judged;
        end
    endtask

    // ---- Pins

    reg high = 0, old_rs = 0, old_rw = 0, was_read = 0, in_pulse = 0, contending = 0;
    reg [7:0] old_db = 0, answer = 0, nibble = 0;
    real rose = NEVER, fell = NEVER, address_moved = NEVER, data_moved = NEVER, first_wait = 0, gap = 0;
    integer wake_ups = 0;

    // The chip drives from READ_DELAY after E rises until 5 ns after it falls.
    reg asked = 0;
    wire driving;
    assign #(READ_DELAY - 0.123, 4.877) driving = asked;
    assign db = driving === 1'b1 ? nibble : 8'bz;

    task fall;
        begin
            if (in_pulse) begin
                judge("e-high", now - rose, E_HIGH);
                if (old_rw) judge("read-delay", now - rose, READ_DELAY);
                else judge("data-setup", now - data_moved, DATA_SETUP);
                if (address_moved > rose && address_moved - rose < now - address_moved) violate("address-setup", 0, ADDRESS_SETUP);
                else if (address_moved > rose) violate("address-hold", 0, ADDRESS_HOLD);
                // Three writes of 3 at the start are the wake-up, which has waits of its own.
                wake_ups = !old_rs && !old_rw && old_db[7:4] == 3 && wake_ups < 3 ? wake_ups + 1 : 4;
                if (wake_ups == 2) first_wait = gap;
                if (wake_ups == 3) judge("clear", first_wait, 4.1e6);
                if (wake_ups == 3) judge("exec", gap, 100e3);
            end
            // A read that was under way at power-on, as behind a backpack, does nothing.
            if (in_pulse || !old_rw) take(old_rs, old_rw, old_rw ? nibble : old_db);
            if (in_pulse || old_rw) fell = now;
            {was_read, in_pulse, asked} = {old_rw, 2'b00};
        end
    endtask

    task rise(input is_data, input is_read);
        begin
            if (rose == NEVER) judge("power-on", now, POWER_ON < 10e6 ? 10e6 : POWER_ON);
            judge("e-cycle", now - rose, E_CYCLE);
            judge("address-setup", now - address_moved, ADDRESS_SETUP);
            if (is_data || !is_read) begin
                if (!judged) judge(owes_clear ? "clear" : "exec", now - owed_since, owed);
                judged = 1;
            end
            // The address counter moves a little after the flag has fallen.
            if (!(half && first_was_read))
                answer = is_data ? (now < busy_until ? ~prefetch : prefetch)
                    : {now < busy_until, now < busy_until + 5555.555 ? old_counter : counter};
            nibble = eight_bit ? answer : {half ? answer[3:0] : answer[7:4], 4'bzzzz};
            gap = now - fell;
            rose = now;
            {in_pulse, asked} = {1'b1, is_read};
        end
    endtask

    // RS, R/W and the data lines have pull-ups. A change at the instant of an edge comes after a fall, before a rise.
    task sense;
        reg new_e, new_rs, new_rw, driven;
        reg [7:0] new_db;
        integer n;
        begin
            {new_e, new_rs, new_rw, driven} = {e === 1'b1, rs !== 1'b0, rw !== 1'b0, 1'b0};
            for (n = 0; n < 8; n = n + 1) begin
                new_db[n] = db[n] !== 1'b0 || driving === 1'b1;
                // A high may be only a pull-up, so it takes a low or a clash to show that the master drives.
                if (n >= 4) driven = driven || (driving === 1'b1 ? db[n] !== nibble[n] : db[n] === 1'b0);
            end
            if (now > 0) begin
                if (high && !new_e) fall;
                if ({new_rs, new_rw} != {old_rs, old_rw}) begin
                    if (!in_pulse && address_moved < fell) judge("address-hold", now - fell, ADDRESS_HOLD);
                    address_moved = now;
                end
                if (new_db != old_db) begin
                    if (!was_read && data_moved < fell) judge("data-hold", now - fell, DATA_HOLD);
                    data_moved = now;
                end
                if (new_e && !high) rise(new_rs, new_rw);
                driven = driven && (new_e && new_rw || was_read && now < fell + DATA_HOLD - 0.0005);
                if (driven && !contending) violate("contention", 0, 0);
                contending = driven;
            end
            {high, old_rs, old_rw, old_db} = {new_e, new_rs, new_rw, new_db};
        end
    endtask

    initial begin
        if (COLS * ROWS > 80) $display("LCD: one chip has 80 cells; for a 40x4 use two models with ROWS = 2");
        for (i = 0; i < 80; i = i + 1) ddram[i] = " ";
        for (i = 0; i < 64; i = i + 1) cgram[i] = i * i * 29 / 3 + i * 11 + 21;  // noise
        forever begin
            now = $realtime;
            #0.001 sense;  // once all the changes of this instant are in
            @(e, rs, rw, db, driving);
        end
    end
endmodule
