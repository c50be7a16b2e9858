// An HD44780 character LCD for testbenches, from hd44780-hdl (MIT licence). It cannot be synthesised.
//
// Join it to any driver's pins. On four lines, leave db[3:0] open or drive them high. It gets power at time zero, and then
//   - prints each screen once it has been painted;
//   - names each limit the first time that it is broken, and counts every time in `violations`;
//   - loses what is written while it is busy, and says so once; and answers reads, as a chip at 270 kHz does;
//   - says so if E never pulses, or if a line is X at a write.
// An LCD needs 40 ms before its first command, so simulate for 200 ms.
// A 40x4 module is two of these, each a 40x2 with an E of its own.
`timescale 1ns / 1ps

module hd44780_model #(
    parameter COLS = 16,
    parameter ROWS = 2,
    parameter SPLIT = COLS == 16 && ROWS == 1,  // the usual 16x1 is wired as two lines of eight
    parameter CHIP = "hd44780",                 // or "ws0010" or "ks0073"
    // The limits in ns: the original chip's bus, and the waits of the slowest clone.
    parameter real E_CYCLE = 1000, E_HIGH = 450, ADDRESS_SETUP = 140, ADDRESS_HOLD = 20,
    parameter real DATA_SETUP = 195, DATA_HOLD = 20, READ_DELAY = 360,
    parameter real EXEC = 62e3, CLEAR = 2.2e6, POWER_ON = 40e6,
    parameter real STILL = 2e6,                 // a driver that is quiet for this long has stopped painting
    parameter real LONGEST_PAUSE = 200e6        // the same among the numbers of a screen; with 0, an unfinished one is never printed
) (
    input  wire        e, rs, rw,
    inout  wire [7:0]  db,
    output reg  [31:0] violations = 0
);
    // ---- The datasheet's figures. Times are in ns.

    localparam IS_WS0010 = CHIP[8*6-1:0] == "ws0010";
    localparam IS_KS0073 = CHIP[8*6-1:0] == "ks0073";

    localparam DDRAM_SIZE = 80;       // characters, shared equally among the lines
    localparam DDRAM_ADDRESSES = 128; // likewise, so with two lines the second starts at 64
    localparam CGRAM_SIZE = 64;       // eight glyphs of eight dot rows
    localparam BUSY_FLAG = 7;         // its bit in the status; the rest is the address counter

    // How long the chip is busy: after power-on, after Clear or Home, and after anything else.
    localparam real RESET_TIME = 10e6;
    localparam real CLEAR_TIME = IS_WS0010 ? 6.2e6 : 1.52e6;
    localparam real EXEC_TIME = 37e3;
    localparam real COUNTER_LAG = 5555.555;  // tADD: the address counter moves this long after the flag has fallen
    localparam real READ_HOLD = 5;           // an answer outlasts E by this much

    // The wake-up is three writes of 3, with waits of its own after the first and the second.
    localparam [3:0] WAKE_UP = 4'h3;
    localparam WAKE_UP_WRITES = 3;
    localparam real FIRST_WAKE_UP_WAIT = 4.1e6;
    localparam real SECOND_WAKE_UP_WAIT = 100e3;
    localparam WS0010_SYNC_ZEROS = 5;  // so many nibbles of zero put a WS0010 back into 8-bit mode

    // An instruction is known by its highest one; the bits below that are its settings.
    localparam [7:0] CLEAR_DISPLAY   = 8'b0000_0001;
    localparam [7:0] RETURN_HOME     = 8'b0000_0010;
    localparam [7:0] ENTRY_MODE      = 8'b0000_0100;
    localparam [7:0] DISPLAY_CONTROL = 8'b0000_1000;
    localparam [7:0] MOVE_CURSOR     = 8'b0001_0000;
    localparam [7:0] SHIFT_DISPLAY   = 8'b0001_1000;
    localparam [7:0] FUNCTION_SET    = 8'b0010_0000;
    localparam [7:0] SET_CGRAM       = 8'b0100_0000;
    localparam [7:0] SET_DDRAM       = 8'b1000_0000;
    localparam INCREMENT_BIT = 1, AUTO_SHIFT_BIT = 0;  // I/D and S, in Entry Mode
    localparam DISPLAY_ON_BIT = 2;                     // D, in Display Control
    localparam RIGHT_BIT = 2;                          // R/L, in a move or a shift
    localparam EIGHT_BIT_BIT = 4, TWO_LINES_BIT = 3;   // DL and N, in Function Set
    localparam EXTENDED_BIT = 2, FOUR_LINES_BIT = 0;   // a KS0073's RE, in Function Set, and then its NW
    localparam [1:0] WS0010_MODE = 2'b11;              // with these low bits, a shift sets a WS0010's mode instead

    // ---- Limits

    localparam real NEVER = -1e15;
    localparam real INSTANT = 0.001;        // the simulation's smallest step
    localparam real ROUNDING = INSTANT / 2; // two times that are closer than this are the same
    localparam RULES = 11, LONGEST_RULE = 13;

    real now;
    reg [8*LONGEST_RULE-1:0] named [0:RULES-1];
    integer names = 0;

    task violate(input [8*LONGEST_RULE-1:0] rule, input real measured, input real limit);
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

    task judge(input [8*LONGEST_RULE-1:0] rule, input real measured, input real limit);
        if (measured < limit - ROUNDING) violate(rule, measured, limit);
    endtask

    // ---- The chip's memories and settings, as its own reset leaves them

    reg [7:0] ddram [0:DDRAM_SIZE-1];
    reg [7:0] cgram [0:CGRAM_SIZE-1];
    reg [7:0] prefetch = 0;  // what the next data read gives
    reg in_cgram = 0, increment = 1, auto_shift = 0, display_on = 0, eight_bit = 1, two_lines = 0;
    reg extended = 0, four_lines = 0;
    integer counter = 0;              // the address counter
    integer shifted = 0;              // how far the display has moved to the left
    integer length = DDRAM_SIZE;      // the characters in a line
    integer apart = DDRAM_ADDRESSES;  // from one line's first address to the next line's

    // Where an address lies in `ddram`. Most chips carry one that is past a line's end on into the next line.
    function integer index_of(input integer address);
        index_of = (address / apart * length + address % apart) % DDRAM_SIZE;
    endfunction

    // The next place, up or down, in a ring.
    function integer step(input integer place, input up, input integer size);
        step = (place + (up ? 1 : size - 1)) % size;
    endfunction

    task move(input up);
        integer index;
        begin
            index = step(index_of(counter), up, DDRAM_SIZE);
            counter = in_cgram ? step(counter, up, CGRAM_SIZE) : index / length * apart + index % length;
        end
    endtask

    task fetch;
        prefetch = in_cgram ? cgram[counter] : ddram[index_of(counter)];
    endtask

    task clear_ddram;
        integer n;
        for (n = 0; n < DDRAM_SIZE; n = n + 1) ddram[n] = " ";
    endtask

    task write_data(input [7:0] code);
        begin
            if (in_cgram) begin
                cgram[counter] = code;
            end else begin
                ddram[index_of(counter)] = code;
                if (auto_shift) shifted = step(shifted, increment, DDRAM_SIZE);
            end
            move(increment);
        end
    endtask

    task execute(input [7:0] code);
        begin
            if (code >= SET_DDRAM) begin
                in_cgram = 0;
                counter = {24'd0, code - SET_DDRAM};
                fetch;
            end else if (code >= SET_CGRAM) begin
                in_cgram = 1;
                counter = {24'd0, code - SET_CGRAM};
                fetch;
            end else if (code >= FUNCTION_SET) begin
                eight_bit = code[EIGHT_BIT_BIT];
                two_lines = code[TWO_LINES_BIT];
                extended = IS_KS0073 && code[EXTENDED_BIT];
            end else if (code >= MOVE_CURSOR && IS_WS0010 && code[1:0] == WS0010_MODE) begin
                // Graphics and the supply are not modelled.
            end else if (code >= SHIFT_DISPLAY) begin
                shifted = step(shifted, !code[RIGHT_BIT], DDRAM_SIZE);
            end else if (code >= MOVE_CURSOR) begin
                move(code[RIGHT_BIT]);
                fetch;
            end else if (code >= DISPLAY_CONTROL) begin
                if (extended) four_lines = code[FOUR_LINES_BIT];
                else display_on = code[DISPLAY_ON_BIT];
            end else if (code >= ENTRY_MODE) begin
                increment = code[INCREMENT_BIT];
                auto_shift = code[AUTO_SHIFT_BIT];
            end else if (code >= CLEAR_DISPLAY) begin
                if (code < RETURN_HOME) begin
                    clear_ddram;
                    increment = 1;
                end
                in_cgram = 0;
                counter = 0;
                shifted = 0;
            end
            length = DDRAM_SIZE / (four_lines ? 4 : two_lines ? 2 : 1);
            apart = DDRAM_ADDRESSES / (four_lines ? 4 : two_lines ? 2 : 1);
        end
    endtask

    // ---- The glass

    localparam CELLS = COLS * ROWS;
    localparam WIRED_APART = IS_KS0073 ? 32 : 64;  // from one row's first address to the next row's

    reg [8*CELLS-1:0] glass = {CELLS{" "}}, printed = {CELLS{" "}};
    reg glass_on = 0, printed_on = 0;
    reg [DDRAM_SIZE-1:0] visible = 0;  // the places in `ddram` that the glass shows
    real changed = 0;

    // The address that a cell shows before any shift. Rows three and four carry on rows one and two.
    function integer address_of(input integer row, input integer col);
        if (IS_KS0073) address_of = row * WIRED_APART + col;
        else if (SPLIT != 0) address_of = col / (COLS / 2) * WIRED_APART + col % (COLS / 2);
        else address_of = row % 2 * WIRED_APART + row / 2 * COLS + col;
    endfunction

    task look;
        integer n, address, index;
        reg [8*CELLS-1:0] seen;
        begin
            visible = 0;
            for (n = 0; n < CELLS; n = n + 1) begin
                address = address_of(n / COLS, n % COLS);
                index = address / apart * length + (address % apart + shifted) % length;
                // A row whose line the chip does not drive stays blank.
                if (address % apart >= WIRED_APART) begin
                    seen[8*n +: 8] = " ";
                end else begin
                    seen[8*n +: 8] = ddram[index];
                    visible[index] = 1;
                end
            end
            if (seen != glass || display_on != glass_on) changed = now;
            glass = seen;
            glass_on = display_on;
        end
    endtask

    // ROM A00 has a yen sign for the backslash, and arrows from the tilde on.
    function is_ascii(input [7:0] code);
        is_ascii = code >= " " && code < "~" && code != "\\";
    endfunction

    task explain(input [7:0] code);
        case (code)
            8'h5C: $display("  5c is a yen sign");
            8'h7E: $display("  7e is an arrow to the right");
            8'h7F: $display("  7f is an arrow to the left");
            8'hDF: $display("  df is the degree sign");
            8'hE4: $display("  e4 is the micro sign");
            8'hF4: $display("  f4 is the ohm sign");
            8'hFF: $display("  ff is a full cell");
            default: if (code < 16) $display("  %h is a custom glyph", code);
        endcase
    endtask

    // It prints no screen twice in a row.
    task print(input is_whole);
        integer n;
        reg [255:0] others;
        if (glass != printed || glass_on != printed_on) begin
            $write("LCD at %0.3f ms", changed / 1e6);
            if (!glass_on) $write(", with the display off");
            if (!is_whole) $write(", where the driver stopped in mid-screen");
            $display(":");
            others = 0;
            for (n = 0; n < CELLS; n = n + 1) begin
                if (n % COLS == 0) $write("|");
                $write("%c", is_ascii(glass[8*n +: 8]) ? glass[8*n +: 8] : "?");
                if (n % COLS == COLS - 1) $display("|");
                others[glass[8*n +: 8]] = !is_ascii(glass[8*n +: 8]);
            end
            if (others != 0) begin
                $write("Codes shown as ?:");
                for (n = 0; n < CELLS; n = n + 1) if (!is_ascii(glass[8*n +: 8])) $write(" %h", glass[8*n +: 8]);
                $display("");
                for (n = 0; n < 256; n = n + 1) if (others[n]) explain(n[7:0]);
            end
            printed = glass;
            printed_on = glass_on;
        end
    endtask

    // ---- When a screen has been painted
    //
    // A driver paints in passes, and writes no cell twice in one. A pass is over when
    //   1. the driver stops: it is quiet for STILL, or goes on only with what changes nothing;
    //   2. or it starts again, with Clear or with a cell that it has written. The first time, new text may have
    //      overtaken the pass, and the next one mends that. After that, one pass is printed in each GLANCE.
    // A driver that draws numbers may be quiet for far longer while it works one out. It writes its fixed text, switches on the
    // display that is on already, and then writes from right to left. Its pass is over only when
    //   3. it has written each cell that has no fixed text.

    localparam real GLANCE = 20e6;          // a person sees a screen that stands for this long
    localparam MOST_IDLE_INSTRUCTIONS = 4;  // so many in a row may still lead to the next cell

    reg [DDRAM_SIZE-1:0] written = 0, fixed = 0;  // in this pass; and from left to right, since Clear
    reg has_started_again = 0;                    // since it was last quiet
    reg was_switched_on_again = 0, draws_numbers = 0, is_in_mid_screen = 0;
    real last_byte = 0;
    real unprinted_since = 0;  // the start of the first pass since the last screen that was printed, or that changed nothing
    real due = 0;              // when the driver will count as stopped
    integer idle_writes = 0, idle_instructions = 0;

    task begin_pass;
        begin
            if (glass == printed && glass_on == printed_on) unprinted_since = now;
            written = 0;
        end
    endtask

    // Before the chip acts on a byte that is written.
    task follow_pass(input is_data, input [7:0] code);
        reg is_text, is_clear;
        begin
            is_text = is_data && !in_cgram;
            is_clear = !is_data && code == CLEAR_DISPLAY;
            if (!is_in_mid_screen && now - last_byte >= STILL) begin
                has_started_again = 0;
                begin_pass;
            end else if (is_clear || is_text && written[index_of(counter)]) begin
                if (has_started_again && !is_in_mid_screen && now - unprinted_since >= GLANCE) print(1);
                has_started_again = 1;
                begin_pass;
            end
            last_byte = now;

            if (is_clear) fixed = 0;
            if (is_text) written[index_of(counter)] = 1;
            if (is_text && increment) fixed[index_of(counter)] = 1;
            if (was_switched_on_again && !is_data && code == ENTRY_MODE) draws_numbers = 1;
            was_switched_on_again = display_on && !is_data && code == DISPLAY_CONTROL + (1 << DISPLAY_ON_BIT);
        end
    endtask

    // After the chip has acted on it.
    task await_more(input is_data);
        begin
            if (changed == now) idle_writes = 0;
            else if (is_data) idle_writes = idle_writes + 1;
            idle_instructions = changed == now || is_data ? 0 : idle_instructions + 1;
            draws_numbers = draws_numbers && !increment;
            is_in_mid_screen = draws_numbers && (visible & ~fixed & ~written) != 0;

            if (is_in_mid_screen) begin
                due = now + LONGEST_PAUSE;
            end else if (draws_numbers) begin
                print(1);
                begin_pass;
                due = now;
            end else if (idle_writes <= CELLS && idle_instructions <= MOST_IDLE_INSTRUCTIONS) begin
                due = now + STILL;
            end
        end
    endtask

    localparam real LONGEST_DELAY = 1e6;  // in Verilator, one cannot wait over 4 ms at once
    real time_now;
    initial forever begin
        @(glass, glass_on);
        time_now = $realtime;
        while (time_now < due - 1) begin
            #(due - time_now < LONGEST_DELAY ? due - time_now : LONGEST_DELAY);
            time_now = $realtime;
        end
        if (!is_in_mid_screen || LONGEST_PAUSE > 0) print(!is_in_mid_screen);
    end

    // ---- Bytes: nibbles are paired, and the chip is busy after each

    real busy_until = RESET_TIME;
    real owed = 0, owed_since = NEVER;  // the wait that the driver owes before its next byte
    reg owes_clear = 0;                 // that wait is `clear`, and not `exec`
    reg judged = 0;                     // it has been judged for this byte
    reg half = 0;                       // the first nibble of a byte has come
    reg [3:0] first_nibble = 0;
    reg first_was_read = 0, first_was_busy = 0, has_lost = 0;
    reg [3:0] low_ones = 0, low_zeros = 0;  // the lines of db[3:0] that have been high at a write, and low
    integer old_counter = 0, zeros = 0;

    task take_byte(input is_data, input is_read, input [7:0] code);
        begin
            owes_clear = !is_data && code >= CLEAR_DISPLAY && code < ENTRY_MODE;
            busy_until = now + (owes_clear ? CLEAR_TIME : EXEC_TIME);
            owed = owes_clear ? CLEAR : EXEC;
            if (owed < busy_until - now) owed = busy_until - now;
            owed_since = now;
            old_counter = counter;
            if (!is_read) follow_pass(is_data, code);
            if (!is_data) begin
                execute(code);
            end else if (!is_read) begin
                write_data(code);
            end else begin
                move(increment);
                fetch;
            end
            look;
            if (!is_read) await_more(is_data);
        end
    endtask

    task take_pulse(input is_data, input is_read, input [7:0] lines);
        reg [7:0] code;
        reg busy, is_status, has_four_lines;
        begin
            is_status = is_read && !is_data;
            busy = now < busy_until && !is_status;
            if (!is_read) low_ones = low_ones | lines[3:0];
            if (!is_read) low_zeros = low_zeros | ~lines[3:0];
            has_four_lines = low_ones == 0 || low_zeros == 0;
            zeros = !is_data && !is_read && !busy && lines[7:4] == 0 ? zeros + 1 : 0;
            if (IS_WS0010 && has_four_lines && zeros >= (eight_bit ? 1 : WS0010_SYNC_ZEROS)) begin
                half = 0;
                eight_bit = 1;
            end else if (!eight_bit && !half) begin
                half = 1;
                first_nibble = lines[7:4];
                first_was_read = is_read;
                first_was_busy = busy;
            end else begin
                code = eight_bit ? lines : {first_nibble, lines[7:4]};
                if (is_status) begin
                    if (!code[BUSY_FLAG]) owed_since = NEVER;
                end else if (!busy && !(half && first_was_busy)) begin
                    take_byte(is_data, is_read, code);
                end else if (!is_read && !has_lost) begin
                    $display("LCD was busy at %0.0f ns, so a write was lost. Later ones are not reported.", now);
                    has_lost = 1;
                end
                half = 0;
            end
            judged = half && judged;
        end
    endtask

    // ---- Pins

    reg old_e = 0, old_rs = 0, old_rw = 0;
    reg [7:0] old_db = 0;
    reg in_pulse = 0;  // E is high, and its rise was seen
    reg was_read = 0, contending = 0;
    reg old_unknown = 0, has_had_unknown = 0;  // a line that a write takes is X; that has been said
    reg [7:0] answer = 0, given = 0;  // the byte that is being read, and what this pulse gives of it
    real rose = NEVER, fell = NEVER, address_moved = NEVER, data_moved = NEVER;
    real gap = 0, first_gap = 0;      // from E's last fall to its rise; the same after the first wake-up write
    integer wake_ups = 0;

    // The chip drives from READ_DELAY after E rises until READ_HOLD after it falls. Both come a little
    // early, so that neither falls on the same instant as an edge of the driver's.
    localparam real EARLY = 0.123;
    reg asked = 0, driving = 0;
    real waited_until;
    initial forever begin
        wait (asked);
        waited_until = $realtime;
        while (waited_until < rose + READ_DELAY - EARLY - ROUNDING) begin
            #(rose + READ_DELAY - EARLY - waited_until);
            waited_until = $realtime;
        end
        if (asked) begin
            driving = 1;
            wait (!asked);
            #(READ_HOLD - EARLY) driving = 0;
        end
    end
    assign db[7:4] = driving ? given[7:4] : 4'bz;
    assign db[3:0] = driving && eight_bit ? given[3:0] : 4'bz;
    pullup pull_ups [7:0] (db);

    task judge_wake_up;
        begin
            if (!old_rs && !old_rw && old_db[7:4] == WAKE_UP && wake_ups < WAKE_UP_WRITES) wake_ups = wake_ups + 1;
            else wake_ups = WAKE_UP_WRITES + 1;
            if (wake_ups == WAKE_UP_WRITES - 1) first_gap = gap;
            if (wake_ups == WAKE_UP_WRITES) begin
                judge("clear", first_gap, FIRST_WAKE_UP_WAIT);
                judge("exec", gap, SECOND_WAKE_UP_WAIT);
            end
        end
    endtask

    task fall;
        begin
            if (in_pulse) begin
                judge("e-high", now - rose, E_HIGH);
                if (old_rw) judge("read-delay", now - rose, READ_DELAY);
                else judge("data-setup", now - data_moved, DATA_SETUP);
                // RS or R/W moved while E was high: too late for this pulse, or too early for the next.
                if (address_moved > rose && address_moved - rose < now - address_moved)
                    violate("address-setup", 0, ADDRESS_SETUP);
                else if (address_moved > rose)
                    violate("address-hold", 0, ADDRESS_HOLD);
                judge_wake_up;
                fell = now;
                if (old_unknown && !has_had_unknown) begin
                    $display("LCD took an X on RS, R/W or a data line as 1 at %0.0f ns. Look for a register with no", now);
                    $display("initial value, or an input that is left open. Later ones are not reported.");
                    has_had_unknown = 1;
                end
            end
            // A backpack powers up with E and R/W high. That is no read, since the chip never saw E rise.
            if (in_pulse || !old_rw) take_pulse(old_rs, old_rw, old_rw ? given : old_db);
            was_read = in_pulse && old_rw;
            in_pulse = 0;
            asked = 0;
        end
    endtask

    task rise(input is_data, input is_read);
        reg busy;
        begin
            if (rose == NEVER) judge("power-on", now, POWER_ON < RESET_TIME ? RESET_TIME : POWER_ON);
            judge("e-cycle", now - rose, E_CYCLE);
            judge("address-setup", now - address_moved, ADDRESS_SETUP);
            if (is_data || !is_read) begin
                if (!judged && owes_clear) judge("clear", now - owed_since, owed);
                if (!judged && !owes_clear) judge("exec", now - owed_since, owed);
                judged = 1;
            end
            busy = now < busy_until;
            if (half && first_was_read) begin
                // This is the second nibble of the same answer.
            end else if (is_data) begin
                answer = busy ? ~prefetch : prefetch;
            end else begin
                answer = now < busy_until + COUNTER_LAG ? old_counter[7:0] : counter[7:0];
                answer[BUSY_FLAG] = busy;
            end
            given = half ? answer << 4 : answer;
            gap = now - fell;
            rose = now;
            in_pulse = 1;
            asked = is_read;
        end
    endtask

    // With only two states, a line that nothing drives may read as low.
`ifdef VERILATOR
    localparam SEES_A_LOW = 0;
`else
    localparam SEES_A_LOW = 1;
`endif

    // RS, R/W and the data lines have pull-ups. A change at the instant of an edge comes after a fall, before a rise.
    task sense;
        reg new_e, new_rs, new_rw, driven;
        reg [7:0] new_db;
        integer n;
        begin
            new_e = e === 1'b1;
            new_rs = rs !== 1'b0;
            new_rw = rw !== 1'b0;
            for (n = 0; n < 8; n = n + 1) new_db[n] = db[n] !== 1'b0 || driving;
            // A high may be only a pull-up, so it takes a low or a clash to show that the driver drives.
            driven = driving ? db[7:4] !== given[7:4] : SEES_A_LOW && new_db[7:4] != 4'b1111;
            if (now > 0) begin
                if (old_e && !new_e) fall;
                if (new_rs != old_rs || new_rw != old_rw) begin
                    if (!in_pulse && address_moved < fell) judge("address-hold", now - fell, ADDRESS_HOLD);
                    address_moved = now;
                end
                if (new_db != old_db) begin
                    if (!was_read && data_moved < fell) judge("data-hold", now - fell, DATA_HOLD);
                    data_moved = now;
                end
                if (new_e && !old_e) rise(new_rs, new_rw);
                driven = driven && (in_pulse && new_rw || was_read && now < fell + DATA_HOLD - ROUNDING);
                if (driven && !contending) violate("contention", 0, 0);
                contending = driven;
            end
            old_e = new_e;
            old_rs = new_rs;
            old_rw = new_rw;
            old_db = new_db;
            old_unknown = rs === 1'bx || rw === 1'bx || !new_rw && (^db[7:4] === 1'bx || eight_bit && ^db[3:0] === 1'bx);
        end
    endtask

    // A driver that has not begun by twice the wait that the chip needs is unlikely to.
    localparam integer PATIENCE_MS = IS_WS0010 ? 1000 : 80;
    initial begin
        repeat (PATIENCE_MS) #1e6;
        if (rose == NEVER) begin
            $display("LCD has had no pulse on E in %0d ms. Check that the driver's clock runs, and that its reset is", PATIENCE_MS);
            $display("connected and let go: tie rst low if you do not use it.");
        end
    end

    integer i;
    initial begin
        if (CELLS > DDRAM_SIZE) $display("LCD: one chip has 80 cells; for a 40x4 use two models with ROWS = 2");
        clear_ddram;
        // Glyph memory powers up as noise.
        for (i = 0; i < CGRAM_SIZE; i = i + 1) begin : fill
            integer noise;
            noise = i * i * 29 / 3 + i * 11 + 21;
            cgram[i] = noise[7:0];
        end
        forever begin
            now = $realtime;
            #INSTANT sense;  // once all the changes of this instant are in
            @(e, rs, rw, db, driving);
        end
    end
endmodule
