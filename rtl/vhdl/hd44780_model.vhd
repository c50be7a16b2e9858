-- An HD44780 character LCD for benches, from hd44780-hdl (MIT licence). It cannot be synthesised.
--
-- Join it to any driver's pins. On four lines, leave db(3 downto 0) undriven. It gets power at time zero, and then
--   - prints the glass whenever that has changed and stood still;
--   - names each limit the first time that it is broken, and counts every time in `violations`;
--   - loses what is written while it is busy, and answers reads, as a chip at 270 kHz does.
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
        STILL : time := 2 ms         -- the glass is printed once it has stood for this long
    );
    port (
        e, rs, rw  : in std_logic;
        db         : inout std_logic_vector(7 downto 0) := (others => 'Z');
        violations : out std_logic_vector(31 downto 0) := (others => '0')
    );
end entity;

architecture sim of hd44780_model is
    subtype byte is natural range 0 to 255;
    type bytes is array (natural range <>) of byte;
    type picture is record
        codes : bytes(0 to COLS * ROWS - 1);
        display_on : boolean;
    end record;
    constant BLANK : picture := ((others => 32), false);
    constant NEVER : time := -1 hr;

    signal glass : picture := BLANK;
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

    function noise return bytes is
        variable made : bytes(0 to 63);
    begin
        for n in made'range loop
            made(n) := (n * n * 29 / 3 + n * 11 + 21) mod 256;
        end loop;
        return made;
    end function;

    function has_bit(code : byte; place : natural) return boolean is
    begin
        return code / 2 ** place mod 2 = 1;
    end function;
begin
    assert COLS * ROWS <= 80 report "one chip has 80 cells; for a 40x4 use two models with ROWS = 2" severity failure;
    db <= nibble when driving else (others => 'Z');

    print : process
        constant HEX : string(1 to 16) := "0123456789abcdef";
        variable printed : picture := BLANK;
        variable row, codes : line;
        variable code : byte;
    begin
        wait on glass;
        while glass'last_event < STILL loop
            wait for STILL - glass'last_event;
        end loop;
        if glass /= printed then
            write(row, string'("LCD at "));
            write(row, real((now - STILL) / 1 us) / 1000.0, right, 0, 3);
            write(row, string'(" ms"));
            if not glass.display_on then write(row, string'(", with the display off")); end if;
            write(row, ':');
            writeline(output, row);
            for n in glass.codes'range loop
                code := glass.codes(n);
                if n mod COLS = 0 then write(row, '|'); end if;
                -- ROM A00 has a yen sign for the backslash, and arrows from 7e.
                if code >= 16#20# and code < 16#7e# and code /= 16#5c# then
                    write(row, character'val(code));
                else
                    write(row, '?');
                    write(codes, ' ' & HEX(code / 16 + 1) & HEX(code mod 16 + 1));
                end if;
                if n mod COLS = COLS - 1 then write(row, '|'); writeline(output, row); end if;
            end loop;
            if codes /= null then
                write(row, "Codes shown as ?:" & codes.all);
                writeline(output, row);
                deallocate(codes);
            end if;
        end if;
        printed := glass;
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

        variable ddram : bytes(0 to 79) := (others => 32);
        variable cgram : bytes(0 to 63) := noise;
        variable counter, shifted, prefetch : byte := 0;  -- `prefetch` is what the next data read gives
        variable increment, eight_bit : boolean := true;
        variable in_cgram, auto_shift, display_on, two_lines : boolean := false;
        variable extended, four_lines : boolean := false;  -- a KS0073's RE and NW
        variable length : natural := 80;  -- a line's characters
        variable apart : natural := 128;  -- from its address to the next line's

        -- Most chips carry an address that is past a line's end on into the next line.
        impure function index return natural is
        begin
            return (counter / apart * length + counter mod apart) mod 80;
        end function;

        procedure move(up : boolean) is
            constant NEXT_ONE : natural := (index + choose(up, 1, 79)) mod 80;
        begin
            counter := choose(in_cgram, (counter + choose(up, 1, 63)) mod 64, NEXT_ONE / length * apart + NEXT_ONE mod length);
        end procedure;

        procedure execute(is_data, is_read : boolean; code : byte) is
        begin
            if is_data then
                if not is_read and in_cgram then cgram(counter) := code; end if;
                if not is_read and not in_cgram then
                    ddram(index) := code;
                    if auto_shift then shifted := (shifted + choose(increment, 1, 79)) mod 80; end if;
                end if;
                move(increment);
            elsif code >= 16#40# then
                in_cgram := code < 16#80#;
                counter := code mod choose(in_cgram, 64, 128);
            elsif code >= 16#20# then
                eight_bit := has_bit(code, 4);
                two_lines := has_bit(code, 3);
                extended := CHIP = "ks0073" and has_bit(code, 2);
            elsif code >= 16#10# and CHIP = "ws0010" and code mod 4 = 3 then
                null;
            elsif code >= 16#18# then
                shifted := (shifted + choose(has_bit(code, 2), 79, 1)) mod 80;
            elsif code >= 16#10# then
                move(has_bit(code, 2));
            elsif code >= 8 then
                if extended then four_lines := has_bit(code, 0); else display_on := has_bit(code, 2); end if;
            elsif code >= 4 then
                increment := has_bit(code, 1);
                auto_shift := has_bit(code, 0);
            elsif code >= 1 then
                if code = 1 then ddram := (others => 32); increment := true; end if;
                in_cgram := false;
                counter := 0;
                shifted := 0;
            end if;
            length := choose(four_lines, 20, choose(two_lines, 40, 80));
            apart := choose(four_lines, 32, choose(two_lines, 64, 128));
            if (is_data and is_read) or (not is_data and (code >= 16#40# or code / 8 = 2)) then
                prefetch := choose(in_cgram, cgram(counter mod 64), ddram(index));
            end if;
        end procedure;

        procedure look is
            variable row, col, home : natural;
        begin
            glass.display_on <= display_on;
            for n in 0 to COLS * ROWS - 1 loop
                row := n / COLS;
                col := n mod COLS;
                home := choose(SPLIT and COLS = 16 and ROWS = 1, col / 8 * 64 + col mod 8, row mod 2 * 64 + row / 2 * COLS + col);
                home := choose(CHIP = "ks0073", row * 32 + col, home);
                -- A row whose line the chip does not drive stays blank.
                glass.codes(n) <= choose(home mod apart >= choose(CHIP = "ks0073", 32, 64), 32,
                    ddram(home / apart * length + (home mod apart + shifted) mod length));
            end loop;
        end procedure;

        ---- Bytes: nibbles are paired, and the chip is busy after each

        variable busy_until : time := 10 ms;
        variable owed_since, owed : time := NEVER;
        variable owes_clear, judged : boolean := false;  -- which wait is owed; it has been judged for this byte
        variable half, first_was_read, first_was_busy : boolean := false;
        variable first_nibble, old_counter, zeros : natural := 0;

        procedure take(is_data, is_read : boolean; lines : byte) is
            constant IS_STATUS : boolean := is_read and not is_data;
            constant BUSY : boolean := now < busy_until and not IS_STATUS;
            constant CODE : byte := choose(eight_bit, lines, first_nibble * 16 + lines / 16);
        begin
            zeros := choose(not (is_data or is_read or BUSY) and lines < 16, zeros + 1, 0);
            if CHIP = "ws0010" and zeros > choose(eight_bit, 0, 4) and db(3 downto 0) = "ZZZZ" then
                half := false;  -- its way to regain phase
                eight_bit := true;
            elsif not eight_bit and not half then
                half := true;
                first_nibble := lines / 16;
                first_was_read := is_read;
                first_was_busy := BUSY;
            else
                if IS_STATUS then
                    if CODE < 128 then owed_since := NEVER; end if;
                elsif not BUSY and not (half and first_was_busy) then
                    owes_clear := not is_data and CODE >= 1 and CODE <= 3;
                    busy_until := now + choose(owes_clear, choose(CHIP = "ws0010", 6200, 1520), 37) * 1 us;
                    if owes_clear then owed := longer(CLEAR, busy_until - now); else owed := longer(EXEC, busy_until - now); end if;
                    owed_since := now;
                    old_counter := counter;
                    execute(is_data, is_read, CODE);
                    look;
                end if;
                half := false;
            end if;
            judged := half and judged;
        end procedure;

        ---- Pins

        variable high, old_rs, old_rw, was_read, in_pulse, contending : boolean := false;
        variable old_db, answer, given : byte := 0;
        variable rose, fell, address_moved, data_moved, first_wait, gap : time := NEVER;
        variable wake_ups : natural := 0;

        procedure fall is
        begin
            if in_pulse then
                judge("e-high", now - rose, E_HIGH);
                if old_rw then judge("read-delay", now - rose, READ_DELAY); else judge("data-setup", now - data_moved, DATA_SETUP); end if;
                if address_moved > rose and address_moved - rose < now - address_moved then
                    violate("address-setup", 0 ns, ADDRESS_SETUP);
                elsif address_moved > rose then
                    violate("address-hold", 0 ns, ADDRESS_HOLD);
                end if;
                -- Three writes of 3 at the start are the wake-up, which has waits of its own.
                wake_ups := choose(not old_rs and not old_rw and old_db / 16 = 3 and wake_ups < 3, wake_ups + 1, 4);
                if wake_ups = 2 then first_wait := gap; end if;
                if wake_ups = 3 then judge("clear", first_wait, 4100 us); judge("exec", gap, 100 us); end if;
            end if;
            -- A read that was under way at power-on, as behind a backpack, does nothing.
            if in_pulse or not old_rw then take(old_rs, old_rw, choose(old_rw, given, old_db)); end if;
            if in_pulse or old_rw then fell := now; end if;
            was_read := old_rw;
            in_pulse := false;
            driving <= false after 5 ns;
        end procedure;

        procedure rise(is_data, is_read : boolean) is
        begin
            if rose = NEVER then judge("power-on", now, longer(POWER_ON, 10 ms)); end if;
            judge("e-cycle", now - rose, E_CYCLE);
            judge("address-setup", now - address_moved, ADDRESS_SETUP);
            if is_data or not is_read then
                if not judged and owes_clear then judge("clear", now - owed_since, owed); end if;
                if not judged and not owes_clear then judge("exec", now - owed_since, owed); end if;
                judged := true;
            end if;
            -- The address counter moves a little after the flag has fallen.
            if not (half and first_was_read) then
                answer := choose(is_data, choose(now < busy_until, 255 - prefetch, prefetch),
                    choose(now < busy_until, 128, 0) + choose(now < busy_until + 5556 ns, old_counter, counter));
            end if;
            given := choose(half, answer mod 16 * 16, answer);
            nibble <= std_logic_vector(to_unsigned(given, 8));
            if not eight_bit then nibble(3 downto 0) <= "ZZZZ"; end if;
            if is_read then driving <= transport true after READ_DELAY; end if;
            gap := now - fell;
            rose := now;
            in_pulse := true;
        end procedure;

        variable new_e, new_rs, new_rw, driven : boolean;
        variable new_db : byte;
    begin
        -- Let all the changes of this instant come in. One that comes with an edge is after a fall, and before a rise.
        for delta in 1 to 20 loop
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
            -- A high may be only a pull-up, so it takes a low or a clash to show that the master drives.
            driven := driven or (n >= 4 and ((driving and db(n) /= nibble(n)) or (not driving and db(n) = '0')));
        end loop;
        if now > 0 ns then
            if high and not new_e then fall; end if;
            if new_rs /= old_rs or new_rw /= old_rw then
                if not in_pulse and address_moved < fell then judge("address-hold", now - fell, ADDRESS_HOLD); end if;
                address_moved := now;
            end if;
            if new_db /= old_db then
                if not was_read and data_moved < fell then judge("data-hold", now - fell, DATA_HOLD); end if;
                data_moved := now;
            end if;
            if new_e and not high then rise(new_rs, new_rw); end if;
            driven := driven and ((new_e and new_rw) or (was_read and now < fell + DATA_HOLD));
            if driven and not contending then violate("contention", 0 ns, 0 ns); end if;
            contending := driven;
        end if;
        high := new_e;
        old_rs := new_rs;
        old_rw := new_rw;
        old_db := new_db;
        wait on e, rs, rw, db, driving;
    end process;
end architecture;
