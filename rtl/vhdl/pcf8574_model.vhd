-- An LCD's I2C backpack for testbenches, from hd44780-hdl (MIT licence). It cannot be synthesised.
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
    ---- The datasheet's figures

    constant PERIOD : time := 10 us;
    constant LOW_TIME, BUS_FREE, START_SETUP : time := 4700 ns;
    constant HIGH_TIME, START_HOLD, STOP_SETUP : time := 4000 ns;
    constant DATA_SETUP : time := 250 ns;
    constant DATA_HOLD : time := 300 ns;
    constant PORT_DELAY : time := 4 us;  -- the longest from an ACK's clock until the port has the byte
    constant DATA_CLOCKS : positive := 8;
    constant ACK_CLOCK : positive := 9;
    constant WRITE_BIT : std_logic := '0';  -- it follows the address

    ---- The port, which powers up all ones

    function pin(usual, other : natural) return natural is
    begin
        if MJKDZ then return other; else return usual; end if;
    end function;

    constant RS_PIN        : natural := pin(0, 6);
    constant RW_PIN        : natural := pin(1, 5);
    constant E_PIN         : natural := pin(2, 4);
    constant BACKLIGHT_PIN : natural := pin(3, 7);
    constant DB4_PIN       : natural := pin(4, 0);
    signal pins : std_logic_vector(7 downto 0) := x"FF";

    constant NEVER : time := -1 hr;
    constant NO_TRANSFER : integer := -1;
    constant DELTAS : positive := 20;  -- the most delta cycles by which two lines that change together may differ
begin
    scl <= 'H';
    rs <= pins(RS_PIN);
    rw <= pins(RW_PIN);
    e <= pins(E_PIN);
    backlight <= pins(BACKLIGHT_PIN);
    -- A high is only a pull-up, so the LCD can answer over it.
    lines : for n in 0 to 3 generate
        db(4 + n) <= '0' when pins(DB4_PIN + n) = '0' else 'H';
    end generate;

    process
        ---- Limits

        variable named : line := new string'("");
        variable count : natural := 0;

        procedure judge(rule : string; since, limit : time) is
            variable row : line;
        begin
            if now - since >= limit then return; end if;
            count := count + 1;
            violations <= std_logic_vector(to_unsigned(count, 32));
            for n in named'low to named'high - rule'length loop
                if named(n to n + rule'length) = rule & ' ' then return; end if;
            end loop;
            write(named, rule & ' ');
            write(row, "LCD: " & rule & " at ");
            write(row, now, right, 0, ns);
            write(row, string'(": "));
            write(row, now - since, right, 0, ns);
            write(row, string'(", but the limit is "));
            write(row, limit, right, 0, ns);
            writeline(output, row);
        end procedure;

        ---- The bus

        variable clocks : integer := NO_TRANSFER;  -- in this byte so far
        variable shifter : std_logic_vector(7 downto 0) := x"00";
        variable is_address, is_mine : boolean := false;
        variable scl_high, sda_high : boolean := true;
        variable rose, fell, moved, started, stopped : time := NEVER;

        procedure scl_falls is
        begin
            judge("i2c-start-hold", started, START_HOLD);
            judge("i2c-high", rose, HIGH_TIME);
            fell := now;
            if clocks = DATA_CLOCKS and is_address then
                is_mine := to_integer(unsigned(shifter(7 downto 1))) = ADDRESS and shifter(0) = WRITE_BIT;
            end if;
            if clocks = ACK_CLOCK then
                clocks := 0;
                is_address := false;
            end if;
            if clocks = DATA_CLOCKS and is_mine then sda <= '0' after DATA_HOLD; else sda <= 'H' after DATA_HOLD; end if;
        end procedure;

        procedure stop_condition is
        begin
            judge("i2c-stop-setup", rose, STOP_SETUP);
            stopped := now;
            clocks := NO_TRANSFER;
        end procedure;

        procedure start_condition is
        begin
            judge("i2c-start-setup", rose, START_SETUP);
            judge("i2c-bus-free", stopped, BUS_FREE);
            started := now;
            clocks := 0;
            is_address := true;
        end procedure;

        procedure sda_moves is
            -- The backpack's own ACK, as it begins or ends.
            constant MAY_BE_OURS : boolean :=
                (sda_high and clocks = 0 and not is_address) or (not sda_high and clocks = DATA_CLOCKS);
        begin
            if moved < fell and not MAY_BE_OURS then judge("i2c-data-hold", fell, DATA_HOLD); end if;
            moved := now;
        end procedure;

        procedure scl_rises is
        begin
            judge("i2c-low", fell, LOW_TIME);
            judge("i2c-period", rose, PERIOD);
            judge("i2c-data-setup", moved, DATA_SETUP);
            rose := now;
            if clocks /= NO_TRANSFER then clocks := clocks + 1; end if;
            if clocks < ACK_CLOCK then
                shifter := shifter(6 downto 0) & '0';
                if sda_high then shifter(0) := '1'; end if;
            elsif clocks = ACK_CLOCK and is_mine and not is_address then
                -- The LCD gets the worst: the longest delay if E falls, and otherwise none.
                if pins(E_PIN) = '1' and shifter(E_PIN) = '0' then pins <= shifter after PORT_DELAY; else pins <= shifter; end if;
            end if;
        end procedure;
    begin
        -- A change of SDA at the instant of an edge of SCL comes after a fall, and before a rise.
        wait on scl, sda;
        for delta in 1 to DELTAS loop  -- until all the changes of this instant are in
            wait for 0 ns;
        end loop;
        if scl_high and scl = '0' then scl_falls; end if;
        if sda_high /= (sda /= '0') then
            sda_high := not sda_high;
            if not scl_high or scl = '0' then
                sda_moves;
            elsif sda_high then
                stop_condition;
            else
                start_condition;
            end if;
        end if;
        if not scl_high and scl /= '0' then scl_rises; end if;
        scl_high := scl /= '0';
    end process;
end architecture;
