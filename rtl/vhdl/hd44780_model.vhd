-- An HD44780 character LCD for testbenches, from hd44780-hdl (MIT licence). It cannot be synthesised.
--
-- Join it to any driver's pins. On four lines, leave db(3 downto 0) undriven or drive them high.
-- It gets power at time zero, and then
--   - prints each screen once it has been painted;
--   - names each limit the first time that it is broken, and counts every time in `violations`;
--   - loses what is written while it is busy, and says so once; and answers reads, as a chip at 270 kHz does;
--   - says so if E never pulses, or if a line is X at a write.
-- An LCD needs 40 ms before its first command, so simulate for 200 ms.
-- A 40x4 module is two of these, each a 40x2 with an E of its own.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity hd44780_model is
    generic (
        COLS : positive := 16;
        ROWS : positive := 2;
        SPLIT : boolean := true;     -- a 16x1 is wired as two lines of eight, as most are
        CHIP : string := "hd44780";  -- or "ws0010" or "ks0073"
        -- The limits: the original chip's bus, and the waits of the slowest clone.
        E_CYCLE : time := 1000 ns; E_HIGH : time := 450 ns; ADDRESS_SETUP : time := 140 ns; ADDRESS_HOLD : time := 20 ns;
        DATA_SETUP : time := 195 ns; DATA_HOLD : time := 20 ns; READ_DELAY : time := 360 ns;
        EXEC : time := 62 us; CLEAR : time := 2200 us; POWER_ON : time := 40 ms;
        STILL : time := 2 ms;        -- a driver that is quiet for this long has stopped painting
        LONGEST_PAUSE : time := 200 ms  -- the same among the numbers of a screen; with 0, an unfinished one is never printed
    );
    port (
        e, rs, rw  : in std_logic;
        db         : inout std_logic_vector(7 downto 0) := (others => 'Z');
        violations : out std_logic_vector(31 downto 0) := (others => '0')
    );
end entity;

architecture sim of hd44780_model is
    ---- The datasheet's figures

    constant IS_WS0010 : boolean := CHIP = "ws0010";
    constant IS_KS0073 : boolean := CHIP = "ks0073";

    constant DDRAM_SIZE : positive := 80;        -- characters, shared equally among the lines
    constant DDRAM_ADDRESSES : positive := 128;  -- likewise, so with two lines the second starts at 64
    constant CGRAM_SIZE : positive := 64;        -- eight glyphs of eight dot rows
    constant BUSY_FLAG : natural := 2#1000_0000#;  -- in the status; the rest is the address counter
    constant SPACE : natural := character'pos(' ');
    constant NIBBLE_VALUES : positive := 16;     -- a byte is this times its high nibble, plus its low one

    -- How long the chip is busy: after power-on, after Clear or Home, and after anything else.
    constant RESET_TIME : time := 10 ms;
    constant CLEAR_TIME : time := 1520 us;
    constant WS0010_CLEAR_TIME : time := 6200 us;
    constant EXEC_TIME : time := 37 us;
    constant COUNTER_LAG : time := 5556 ns;  -- tADD: the address counter moves this long after the flag has fallen
    constant READ_HOLD : time := 5 ns;       -- an answer outlasts E by this much

    -- The wake-up is three writes of 3, with waits of its own after the first and the second.
    constant WAKE_UP : natural := 3;
    constant WAKE_UP_WRITES : positive := 3;
    constant FIRST_WAKE_UP_WAIT : time := 4100 us;
    constant SECOND_WAKE_UP_WAIT : time := 100 us;
    constant WS0010_SYNC_ZEROS : positive := 5;  -- so many nibbles of zero put a WS0010 back into 8-bit mode

    -- An instruction is known by its highest one; the bits below that are its settings.
    constant CLEAR_DISPLAY   : natural := 2#0000_0001#;
    constant RETURN_HOME     : natural := 2#0000_0010#;
    constant ENTRY_MODE      : natural := 2#0000_0100#;
    constant DISPLAY_CONTROL : natural := 2#0000_1000#;
    constant MOVE_CURSOR     : natural := 2#0001_0000#;
    constant SHIFT_DISPLAY   : natural := 2#0001_1000#;
    constant FUNCTION_SET    : natural := 2#0010_0000#;
    constant SET_CGRAM       : natural := 2#0100_0000#;
    constant SET_DDRAM       : natural := 2#1000_0000#;
    constant INCREMENT_BIT  : natural := 1;  -- I/D, in Entry Mode
    constant AUTO_SHIFT_BIT : natural := 0;  -- S, in Entry Mode
    constant DISPLAY_ON_BIT : natural := 2;  -- D, in Display Control
    constant RIGHT_BIT      : natural := 2;  -- R/L, in a move or a shift
    constant EIGHT_BIT_BIT  : natural := 4;  -- DL, in Function Set
    constant TWO_LINES_BIT  : natural := 3;  -- N, in Function Set
    constant EXTENDED_BIT   : natural := 2;  -- a KS0073's RE, in Function Set
    constant FOUR_LINES_BIT : natural := 0;  -- its NW, in Display Control while RE is set

    constant NEVER : time := -1 hr;
    constant DELTAS : positive := 20;  -- the most delta cycles by which two pins that change together may differ

    subtype byte is natural range 0 to 255;
    type bytes is array (natural range <>) of byte;
    type picture is record
        codes : bytes(0 to COLS * ROWS - 1);
        display_on : boolean;
    end record;
    constant BLANK : picture := ((others => SPACE), false);

    type screen is record
        shows : picture;
        since : time;
        is_whole : boolean;
    end record;

    -- What the last pass left that was followed at once by another, and what the last byte left.
    signal ended, present : screen := (BLANK, 0 ns, true);
    signal stopped_after : time := 0 ns;  -- it changes when the driver counts as stopped, to the time of its last byte
    signal last_printed : picture := BLANK;
    signal has_pulsed : boolean := false;
    signal nibble : std_logic_vector(7 downto 0) := (others => 'Z');
    signal driving : boolean := false;

    function choose(condition : boolean; yes, no : integer) return integer is
    begin
        if condition then return yes; else return no; end if;
    end function;

    function longer(first, second : time) return time is
    begin
        if first > second then return first; else return second; end if;
    end function;

    -- The next place, up or down, in a ring.
    function step(place : natural; up : boolean; size : positive) return natural is
    begin
        return (place + choose(up, 1, size - 1)) mod size;
    end function;

    -- Glyph memory powers up as this.
    function noise return bytes is
        variable made : bytes(0 to CGRAM_SIZE - 1);
    begin
        for n in made'range loop
            made(n) := (n * n * 29 / 3 + n * 11 + 21) mod 256;
        end loop;
        return made;
    end function;

    procedure say(words : string) is
        variable row : line;
    begin
        write(row, words);
        writeline(output, row);
    end procedure;

    -- A line that nothing drives is pulled up, and so is not unknown.
    function is_unknown(lines : std_logic_vector) return boolean is
    begin
        for n in lines'range loop
            if to_x01z(lines(n)) = 'X' then return true; end if;
        end loop;
        return false;
    end function;

    function has_bit(code : byte; place : natural) return boolean is
    begin
        return code / 2 ** place mod 2 = 1;
    end function;
begin
    assert COLS * ROWS <= DDRAM_SIZE report "one chip has 80 cells; for a 40x4 use two models with ROWS = 2" severity failure;
    db <= nibble when driving else (others => 'Z');

    -- A driver that has not begun by twice the wait that the chip needs is unlikely to.
    watch : process
        constant PATIENCE_MS : positive := choose(IS_WS0010, 1000, 80);
    begin
        wait until has_pulsed for PATIENCE_MS * 1 ms;
        if not has_pulsed then
            say("LCD has had no pulse on E in " & integer'image(PATIENCE_MS) & " ms. Check that the driver's clock runs, and that its reset is");
            say("connected and let go: tie rst low if you do not use it.");
        end if;
        wait;
    end process;

    -- It prints no screen twice in a row.
    print : process (ended, stopped_after)
        type code_set is array (byte) of boolean;
        variable row, codes : line;
        variable code : byte;
        variable is_other : code_set;
        variable to_print : screen;
        variable printed : picture := BLANK;

        function hex(value : byte) return string is
            constant DIGITS : string(1 to 16) := "0123456789abcdef";
        begin
            return DIGITS(value / NIBBLE_VALUES + 1) & DIGITS(value mod NIBBLE_VALUES + 1);
        end function;

        procedure explain(value : byte) is
        begin
            case value is
                when 16#5C# => say("  5c is a yen sign");
                when 16#7E# => say("  7e is an arrow to the right");
                when 16#7F# => say("  7f is an arrow to the left");
                when 16#DF# => say("  df is the degree sign");
                when 16#E4# => say("  e4 is the micro sign");
                when 16#F4# => say("  f4 is the ohm sign");
                when 16#FF# => say("  ff is a full cell");
                when 0 to 15 => say("  " & hex(value) & " is a custom glyph");
                when others => null;
            end case;
        end procedure;
    begin
        if stopped_after'event then to_print := present; else to_print := ended; end if;
        if to_print.shows /= printed and (to_print.is_whole or LONGEST_PAUSE > 0 ns) then
            write(row, string'("LCD at "));
            write(row, real(to_print.since / 1 us) / 1000.0, right, 0, 3);
            write(row, string'(" ms"));
            if not to_print.shows.display_on then write(row, string'(", with the display off")); end if;
            if not to_print.is_whole then write(row, string'(", where the driver stopped in mid-screen")); end if;
            write(row, ':');
            writeline(output, row);
            is_other := (others => false);
            for n in BLANK.codes'range loop
                code := to_print.shows.codes(n);
                if n mod COLS = 0 then write(row, '|'); end if;
                -- ROM A00 has a yen sign for the backslash, and arrows from the tilde on.
                if code >= SPACE and code < character'pos('~') and code /= character'pos('\') then
                    write(row, character'val(code));
                else
                    write(row, '?');
                    write(codes, ' ' & hex(code));
                    is_other(code) := true;
                end if;
                if n mod COLS = COLS - 1 then write(row, '|'); writeline(output, row); end if;
            end loop;
            if codes /= null then
                say("Codes shown as ?:" & codes.all);
                deallocate(codes);
            end if;
            for value in is_other'range loop
                if is_other(value) then explain(value); end if;
            end loop;
            printed := to_print.shows;
            last_printed <= printed;
        end if;
    end process;

    lcd : process
        ---- Limits

        variable named : line := new string'("");
        variable count : natural := 0;

        procedure violate(rule : string; measured, limit : time) is
            variable row : line;
        begin
            count := count + 1;
            violations <= std_logic_vector(to_unsigned(count, 32));
            for n in named'low to named'high - rule'length loop
                if named(n to n + rule'length) = rule & ' ' then return; end if;
            end loop;
            write(named, rule & ' ');
            write(row, "LCD: " & rule & " at ");
            write(row, now, right, 0, ns);
            if limit = 0 ns then
                write(row, string'(": the data lines are driven during a read"));
            else
                write(row, string'(": "));
                write(row, measured, right, 0, ns);
                write(row, string'(", but the limit is "));
                write(row, limit, right, 0, ns);
            end if;
            writeline(output, row);
        end procedure;

        procedure judge(rule : string; measured, limit : time) is
        begin
            if measured < limit then violate(rule, measured, limit); end if;
        end procedure;

        ---- The chip's memories and settings, as its own reset leaves them

        variable ddram : bytes(0 to DDRAM_SIZE - 1) := (others => SPACE);
        variable cgram : bytes(0 to CGRAM_SIZE - 1) := noise;
        variable prefetch : byte := 0;  -- what the next data read gives
        variable increment, eight_bit : boolean := true;
        variable in_cgram, auto_shift, display_on, two_lines, extended, four_lines : boolean := false;
        variable counter : natural := 0;              -- the address counter
        variable shifted : natural := 0;              -- how far the display has moved to the left
        variable length : natural := DDRAM_SIZE;      -- the characters in a line
        variable apart : natural := DDRAM_ADDRESSES;  -- from one line's first address to the next line's

        -- Where the counter's address lies in `ddram`. Most chips carry one that is past a line's end on into the next line.
        impure function index return natural is
        begin
            return (counter / apart * length + counter mod apart) mod DDRAM_SIZE;
        end function;

        procedure move(up : boolean) is
            constant NEXT_ONE : natural := step(index, up, DDRAM_SIZE);
        begin
            counter := choose(in_cgram, step(counter, up, CGRAM_SIZE), NEXT_ONE / length * apart + NEXT_ONE mod length);
        end procedure;

        procedure fetch is
        begin
            if in_cgram then prefetch := cgram(counter); else prefetch := ddram(index); end if;
        end procedure;

        procedure write_data(code : byte) is
        begin
            if in_cgram then
                cgram(counter) := code;
            else
                ddram(index) := code;
                if auto_shift then shifted := step(shifted, increment, DDRAM_SIZE); end if;
            end if;
            move(increment);
        end procedure;

        procedure execute(code : byte) is
        begin
            if code >= SET_DDRAM then
                in_cgram := false;
                counter := code - SET_DDRAM;
                fetch;
            elsif code >= SET_CGRAM then
                in_cgram := true;
                counter := code - SET_CGRAM;
                fetch;
            elsif code >= FUNCTION_SET then
                eight_bit := has_bit(code, EIGHT_BIT_BIT);
                two_lines := has_bit(code, TWO_LINES_BIT);
                extended := IS_KS0073 and has_bit(code, EXTENDED_BIT);
            elsif code >= MOVE_CURSOR and IS_WS0010 and has_bit(code, 1) and has_bit(code, 0) then
                null;  -- this sets a WS0010's graphics mode and its supply, which are not modelled
            elsif code >= SHIFT_DISPLAY then
                shifted := step(shifted, not has_bit(code, RIGHT_BIT), DDRAM_SIZE);
            elsif code >= MOVE_CURSOR then
                move(has_bit(code, RIGHT_BIT));
                fetch;
            elsif code >= DISPLAY_CONTROL and extended then
                four_lines := has_bit(code, FOUR_LINES_BIT);
            elsif code >= DISPLAY_CONTROL then
                display_on := has_bit(code, DISPLAY_ON_BIT);
            elsif code >= ENTRY_MODE then
                increment := has_bit(code, INCREMENT_BIT);
                auto_shift := has_bit(code, AUTO_SHIFT_BIT);
            elsif code >= CLEAR_DISPLAY then
                if code < RETURN_HOME then
                    ddram := (others => SPACE);
                    increment := true;
                end if;
                in_cgram := false;
                counter := 0;
                shifted := 0;
            end if;
            length := DDRAM_SIZE / choose(four_lines, 4, choose(two_lines, 2, 1));
            apart := DDRAM_ADDRESSES / choose(four_lines, 4, choose(two_lines, 2, 1));
        end procedure;

        ---- The glass

        constant WIRED_APART : positive := choose(IS_KS0073, 32, 64);  -- from one row's first address to the next row's

        -- The address that a cell shows before any shift. Rows three and four carry on rows one and two.
        function address_of(row, col : natural) return natural is
        begin
            if IS_KS0073 then
                return row * WIRED_APART + col;
            elsif SPLIT and COLS = 16 and ROWS = 1 then
                return col / (COLS / 2) * WIRED_APART + col mod (COLS / 2);
            else
                return row mod 2 * WIRED_APART + row / 2 * COLS + col;
            end if;
        end function;

        type places is array (0 to DDRAM_SIZE - 1) of boolean;
        constant NOWHERE : places := (others => false);

        variable glass : picture := BLANK;
        variable visible : places := NOWHERE;  -- the places in `ddram` that the glass shows
        variable changed : time := 0 ns;

        procedure look is
            variable address, place : natural;
            variable seen : picture := (BLANK.codes, display_on);
        begin
            visible := NOWHERE;
            for n in 0 to COLS * ROWS - 1 loop
                address := address_of(n / COLS, n mod COLS);
                place := address / apart * length + (address mod apart + shifted) mod length;
                -- A row whose line the chip does not drive stays blank.
                if address mod apart < WIRED_APART then
                    seen.codes(n) := ddram(place);
                    visible(place) := true;
                end if;
            end loop;
            if seen /= glass then changed := now; end if;
            glass := seen;
        end procedure;

        ---- When a screen has been painted
        --
        -- A driver paints in passes, and writes no cell twice in one. A pass is over when
        --   1. the driver stops: it is quiet for STILL, or goes on only with what changes nothing;
        --   2. or it starts again, with Clear or with a cell that it has written. The first time, new text may have
        --      overtaken the pass, and the next one mends that. After that, one pass is printed in each GLANCE.
        -- A driver that draws numbers may be quiet for far longer while it works one out. It writes its fixed text, switches on the
        -- display that is on already, and then writes from right to left. Its pass is over only when
        --   3. it has written each cell that has no fixed text.

        constant GLANCE : time := 20 ms;                 -- a person sees a screen that stands for this long
        constant MOST_IDLE_INSTRUCTIONS : natural := 4;  -- so many in a row may still lead to the next cell

        variable written, fixed : places := NOWHERE;   -- in this pass; and from left to right, since Clear
        variable has_started_again : boolean := false;  -- since it was last quiet
        variable was_switched_on_again, draws_numbers, is_in_mid_screen : boolean := false;
        variable last_byte : time := 0 ns;
        variable unprinted_since : time := 0 ns;  -- the start of the first pass since the last screen that was printed, or that changed nothing
        variable due : time := 0 ns;              -- when the driver will count as stopped
        variable idle_writes, idle_instructions : natural := 0;

        procedure begin_pass is
        begin
            if glass = last_printed then unprinted_since := now; end if;
            written := NOWHERE;
        end procedure;

        -- Before the chip acts on a byte that is written.
        procedure follow_pass(is_data : boolean; code : byte) is
            constant IS_TEXT : boolean := is_data and not in_cgram;
            constant IS_CLEAR : boolean := not is_data and code = CLEAR_DISPLAY;
        begin
            if not is_in_mid_screen and now - last_byte >= STILL then
                has_started_again := false;
                begin_pass;
            elsif IS_CLEAR or (IS_TEXT and written(index)) then
                if has_started_again and not is_in_mid_screen and now - unprinted_since >= GLANCE then
                    ended <= (glass, changed, true);
                    unprinted_since := now;
                end if;
                has_started_again := true;
                begin_pass;
            end if;
            last_byte := now;

            if IS_CLEAR then fixed := NOWHERE; end if;
            if IS_TEXT then written(index) := true; end if;
            if IS_TEXT and increment then fixed(index) := true; end if;
            if was_switched_on_again and not is_data and code = ENTRY_MODE then draws_numbers := true; end if;
            was_switched_on_again := display_on and not is_data and code = DISPLAY_CONTROL + 2 ** DISPLAY_ON_BIT;
        end procedure;

        -- After the chip has acted on it.
        procedure await_more(is_data : boolean) is
        begin
            idle_writes := choose(changed = now, 0, idle_writes + choose(is_data, 1, 0));
            idle_instructions := choose(changed = now or is_data, 0, idle_instructions + 1);
            draws_numbers := draws_numbers and not increment;
            is_in_mid_screen := draws_numbers and (visible and not fixed and not written) /= NOWHERE;

            if is_in_mid_screen then
                due := now + LONGEST_PAUSE;
            elsif draws_numbers then
                begin_pass;
                due := now;
            elsif idle_writes <= COLS * ROWS and idle_instructions <= MOST_IDLE_INSTRUCTIONS then
                due := now + STILL;
            end if;

            present <= (glass, changed, not is_in_mid_screen);
            -- This takes the place of one that is still to come.
            stopped_after <= now after longer(due - now, 1 ns);
        end procedure;

        ---- Bytes: nibbles are paired, and the chip is busy after each

        variable busy_until : time := RESET_TIME;
        variable owed_since, owed : time := NEVER;  -- the wait that the driver owes before its next byte
        variable owes_clear : boolean := false;     -- that wait is `clear`, and not `exec`
        variable judged : boolean := false;         -- it has been judged for this byte
        variable half : boolean := false;           -- the first nibble of a byte has come
        variable first_was_read, first_was_busy, has_lost : boolean := false;
        variable low_ones, low_zeros : boolean := false;  -- some line of db(3 downto 0) has been high at a write; low
        variable first_nibble, old_counter, zeros : natural := 0;

        procedure take_byte(is_data, is_read : boolean; code : byte) is
        begin
            owes_clear := not is_data and code >= CLEAR_DISPLAY and code < ENTRY_MODE;
            if not owes_clear then
                busy_until := now + EXEC_TIME;
            elsif IS_WS0010 then
                busy_until := now + WS0010_CLEAR_TIME;
            else
                busy_until := now + CLEAR_TIME;
            end if;
            if owes_clear then owed := longer(CLEAR, busy_until - now); else owed := longer(EXEC, busy_until - now); end if;
            owed_since := now;
            old_counter := counter;
            if not is_read then follow_pass(is_data, code); end if;
            if not is_data then
                execute(code);
            elsif not is_read then
                write_data(code);
            else
                move(increment);
                fetch;
            end if;
            look;
            if not is_read then await_more(is_data); end if;
        end procedure;

        procedure take_pulse(is_data, is_read : boolean; lines : byte) is
            constant IS_STATUS : boolean := is_read and not is_data;
            constant BUSY : boolean := now < busy_until and not IS_STATUS;
            constant HIGH_NIBBLE : natural := lines / NIBBLE_VALUES;
            constant LOW_NIBBLE : natural := lines mod NIBBLE_VALUES;
            constant CODE : byte := choose(eight_bit, lines, first_nibble * NIBBLE_VALUES + HIGH_NIBBLE);
            variable has_four_lines : boolean;
            variable row : line;
        begin
            low_ones := low_ones or (not is_read and LOW_NIBBLE /= 2#0000#);
            low_zeros := low_zeros or (not is_read and LOW_NIBBLE /= 2#1111#);
            has_four_lines := not (low_ones and low_zeros);
            zeros := choose(not (is_data or is_read or BUSY) and HIGH_NIBBLE = 0, zeros + 1, 0);
            if IS_WS0010 and has_four_lines and zeros >= choose(eight_bit, 1, WS0010_SYNC_ZEROS) then
                half := false;
                eight_bit := true;
            elsif not eight_bit and not half then
                half := true;
                first_nibble := HIGH_NIBBLE;
                first_was_read := is_read;
                first_was_busy := BUSY;
            else
                if IS_STATUS then
                    if CODE < BUSY_FLAG then owed_since := NEVER; end if;
                elsif not BUSY and not (half and first_was_busy) then
                    take_byte(is_data, is_read, CODE);
                elsif not is_read and not has_lost then
                    write(row, string'("LCD was busy at "));
                    write(row, now, right, 0, ns);
                    write(row, string'(", so a write was lost. Later ones are not reported."));
                    writeline(output, row);
                    has_lost := true;
                end if;
                half := false;
            end if;
            judged := half and judged;
        end procedure;

        ---- Pins

        variable old_e, old_rs, old_rw, was_read, contending : boolean := false;
        variable in_pulse : boolean := false;  -- E is high, and its rise was seen
        variable old_unknown, has_had_unknown : boolean := false;  -- a line that a write takes is X; that has been said
        variable old_db : byte := 0;
        variable answer, given : byte := 0;    -- the byte that is being read, and what this pulse gives of it
        variable rose, fell, address_moved, data_moved : time := NEVER;
        variable gap, first_gap : time := NEVER;  -- from E's last fall to its rise; the same after the first wake-up write
        variable wake_ups : natural := 0;

        procedure judge_wake_up is
        begin
            if not old_rs and not old_rw and old_db / NIBBLE_VALUES = WAKE_UP and wake_ups < WAKE_UP_WRITES then
                wake_ups := wake_ups + 1;
            else
                wake_ups := WAKE_UP_WRITES + 1;
            end if;
            if wake_ups = WAKE_UP_WRITES - 1 then first_gap := gap; end if;
            if wake_ups = WAKE_UP_WRITES then
                judge("clear", first_gap, FIRST_WAKE_UP_WAIT);
                judge("exec", gap, SECOND_WAKE_UP_WAIT);
            end if;
        end procedure;

        procedure fall is
            variable row : line;
        begin
            if in_pulse then
                judge("e-high", now - rose, E_HIGH);
                if old_rw then judge("read-delay", now - rose, READ_DELAY); else judge("data-setup", now - data_moved, DATA_SETUP); end if;
                -- RS or R/W moved while E was high: too late for this pulse, or too early for the next.
                if address_moved > rose and address_moved - rose < now - address_moved then
                    violate("address-setup", 0 ns, ADDRESS_SETUP);
                elsif address_moved > rose then
                    violate("address-hold", 0 ns, ADDRESS_HOLD);
                end if;
                judge_wake_up;
                fell := now;
                if old_unknown and not has_had_unknown then
                    write(row, string'("LCD took an X on RS, R/W or a data line as 1 at "));
                    write(row, now, right, 0, ns);
                    write(row, string'(". Look for a register with no"));
                    writeline(output, row);
                    say("initial value, or an input that is left open. Later ones are not reported.");
                    has_had_unknown := true;
                end if;
            end if;
            -- A backpack powers up with E and R/W high. That is no read, since the chip never saw E rise.
            if in_pulse or not old_rw then take_pulse(old_rs, old_rw, choose(old_rw, given, old_db)); end if;
            was_read := in_pulse and old_rw;
            in_pulse := false;
            driving <= false after READ_HOLD;
        end procedure;

        procedure rise(is_data, is_read : boolean) is
            constant BUSY : boolean := now < busy_until;
        begin
            if rose = NEVER then judge("power-on", now, longer(POWER_ON, RESET_TIME)); end if;
            judge("e-cycle", now - rose, E_CYCLE);
            judge("address-setup", now - address_moved, ADDRESS_SETUP);
            if is_data or not is_read then
                if not judged and owes_clear then judge("clear", now - owed_since, owed); end if;
                if not judged and not owes_clear then judge("exec", now - owed_since, owed); end if;
                judged := true;
            end if;
            if half and first_was_read then
                null;  -- this is the second nibble of the same answer
            elsif is_data then
                answer := choose(BUSY, byte'high - prefetch, prefetch);
            else
                answer := choose(BUSY, BUSY_FLAG, 0) + choose(now < busy_until + COUNTER_LAG, old_counter, counter);
            end if;
            given := choose(half, answer mod NIBBLE_VALUES * NIBBLE_VALUES, answer);
            nibble <= std_logic_vector(to_unsigned(given, 8));
            if not eight_bit then nibble(3 downto 0) <= "ZZZZ"; end if;
            if is_read then driving <= transport true after READ_DELAY; end if;
            gap := now - fell;
            rose := now;
            has_pulsed <= true;
            in_pulse := true;
        end procedure;

        variable new_e, new_rs, new_rw, driven : boolean;
        variable new_db : byte;
    begin
        -- Let all the changes of this instant come in. One that comes with an edge is after a fall, and before a rise.
        for delta in 1 to DELTAS loop
            wait for 0 ns;
        end loop;
        -- RS, R/W and the data lines have pull-ups.
        new_e := to_x01(e) = '1';
        new_rs := to_x01(rs) /= '0';
        new_rw := to_x01(rw) /= '0';
        new_db := 0;
        driven := false;
        for n in 7 downto 0 loop
            new_db := 2 * new_db + choose(to_x01(db(n)) /= '0' or driving, 1, 0);
            -- A high may be only a pull-up, so it takes a low or a clash to show that the driver drives.
            driven := driven or (n >= 4 and ((driving and db(n) /= nibble(n)) or (not driving and db(n) = '0')));
        end loop;
        if now > 0 ns then
            if old_e and not new_e then fall; end if;
            if new_rs /= old_rs or new_rw /= old_rw then
                if not in_pulse and address_moved < fell then judge("address-hold", now - fell, ADDRESS_HOLD); end if;
                address_moved := now;
            end if;
            if new_db /= old_db then
                if not was_read and data_moved < fell then judge("data-hold", now - fell, DATA_HOLD); end if;
                data_moved := now;
            end if;
            if new_e and not old_e then rise(new_rs, new_rw); end if;
            driven := driven and ((in_pulse and new_rw) or (was_read and now < fell + DATA_HOLD));
            if driven and not contending then violate("contention", 0 ns, 0 ns); end if;
            contending := driven;
        end if;
        old_e := new_e;
        old_rs := new_rs;
        old_rw := new_rw;
        old_db := new_db;
        old_unknown := is_unknown(rs & rw)
            or (not new_rw and (is_unknown(db(7 downto 4)) or (eight_bit and is_unknown(db(3 downto 0)))));
        wait on e, rs, rw, db, driving;
    end process;
end architecture;
