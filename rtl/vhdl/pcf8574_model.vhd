-- An LCD's I2C backpack for benches, from hd44780-hdl (MIT licence). It cannot be synthesised.
--
-- It goes between a driver's open-drain SCL and SDA and hd44780_model, and has the bus's pull-ups. It names each
-- limit of a 100 kHz bus the first time that it is broken, and counts every time in `violations`.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity pcf8574_model is
    generic (
        ADDRESS : natural := 16#27#;
        MJKDZ : boolean := false  -- the other common wiring, with the data lines on P0 to P3
    );
    port (
        scl, sda   : inout std_logic := 'H';
        e, rs, rw  : out std_logic;
        db         : inout std_logic_vector(7 downto 0) := (others => 'Z');
        backlight  : out std_logic;  -- the pin's level, which lights most backpacks when it is high
        violations : out std_logic_vector(31 downto 0) := (others => '0')
    );
end entity;

architecture sim of pcf8574_model is
    -- In the usual order: DB7 to DB4, the backlight, E, R/W and RS.
    signal pins : std_logic_vector(7 downto 0) := x"FF";
begin
    scl <= 'H';
    (backlight, e, rw, rs) <= pins(3 downto 0);
    -- A high is only weak, so the LCD can answer over it.
    lines : for n in 4 to 7 generate
        db(n) <= '0' when pins(n) = '0' else 'H';
    end generate;

    process
        variable shifter, byte : std_logic_vector(7 downto 0) := x"00";
        variable is_address, is_mine : boolean := false;
        variable high, level : boolean := true;
        variable named : bit_vector(0 to 8);
        variable count : natural := 0;
        variable clocks : integer := -1;  -- in this byte so far; -1 outside a transfer
        variable rose, fell, moved, started, stopped : time := -1 hr;

        procedure judge(number : natural; rule : string; since, limit : time) is
            variable row : line;
        begin
            if now - since >= limit then return; end if;
            count := count + 1;
            violations <= std_logic_vector(to_unsigned(count, 32));
            if named(number) = '1' then return; end if;
            named(number) := '1';
            write(row, "LCD: " & rule & " at ");
            write(row, now, right, 0, ns);
            write(row, string'(": "));
            write(row, now - since, right, 0, ns);
            write(row, string'(", but the limit is "));
            write(row, limit, right, 0, ns);
            writeline(output, row);
        end procedure;
    begin
        wait on scl, sda;
        for delta in 1 to 20 loop  -- until all the changes of this instant are in
            wait for 0 ns;
        end loop;
        if high and scl = '0' then
            judge(0, "i2c-start-hold", started, 4000 ns);
            judge(1, "i2c-high", rose, 4000 ns);
            fell := now;
            if clocks = 8 and is_address then is_mine := to_integer(unsigned(shifter)) = 2 * ADDRESS; end if;
            if clocks = 9 then clocks := 0; is_address := false; end if;
            if clocks = 8 and is_mine then sda <= '0' after 300 ns; else sda <= 'H' after 300 ns; end if;
        end if;
        if level /= (sda /= '0') then
            level := not level;
            if high and scl /= '0' and level then
                judge(2, "i2c-stop-setup", rose, 4000 ns);
                stopped := now;
                clocks := -1;
            elsif high and scl /= '0' then
                judge(3, "i2c-start-setup", rose, 4700 ns);
                judge(4, "i2c-bus-free", stopped, 4700 ns);
                started := now;
                clocks := 0;
                is_address := true;
            else
                -- Round an ACK it may be the backpack that moves the line.
                if moved < fell and ((level and (clocks /= 0 or is_address)) or (not level and clocks /= 8)) then
                    judge(5, "i2c-data-hold", fell, 300 ns);
                end if;
                moved := now;
            end if;
        end if;
        if not high and scl /= '0' then
            judge(6, "i2c-low", fell, 4700 ns);
            judge(7, "i2c-period", rose, 10 us);
            judge(8, "i2c-data-setup", moved, 250 ns);
            rose := now;
            if clocks >= 0 then clocks := clocks + 1; end if;
            if clocks < 9 then shifter := shifter(6 downto 0) & '0'; end if;
            if clocks < 9 and level then shifter(0) := '1'; end if;
            if clocks = 9 and is_mine and not is_address then
                byte := shifter;
                if MJKDZ then byte := shifter(3 downto 0) & shifter(7) & shifter(4) & shifter(5) & shifter(6); end if;
                -- The port may take 4 us. The LCD gets the worst: that long if E falls, and otherwise no time.
                if pins(2) = '1' and byte(2) = '0' then pins <= byte after 4 us; else pins <= byte; end if;
            end if;
        end if;
        high := scl /= '0';
    end process;
end architecture;
