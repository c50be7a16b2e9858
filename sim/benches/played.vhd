-- As played.v.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity played is
    generic (COLS : positive := 16; ROWS : positive := 2; BACKPACK : natural := 0);
end entity;

architecture sim of played is
    signal pins : std_logic_vector(10 downto 0);
    signal e, rs, rw, scl, sda : std_logic;
    signal db : std_logic_vector(7 downto 0);
    signal violations : std_logic_vector(31 downto 0);
begin
    i2c : if BACKPACK = 1 generate
        scl <= '0' when pins(10) = '0' else 'Z';
        sda <= '0' when pins(9) = '0' else 'Z';
        expander : entity work.pcf8574_model port map (scl => scl, sda => sda, e => e, rs => rs, rw => rw, db => db);
    end generate;
    parallel : if BACKPACK = 0 generate
        (e, rs, rw) <= pins(10 downto 8);
        db <= pins(7 downto 0);
    end generate;
    lcd : entity work.hd44780_model generic map (COLS => COLS, ROWS => ROWS)
        port map (e => e, rs => rs, rw => rw, db => db, violations => violations);

    process
        file source : text open read_mode is "pins.txt";
        variable row, said : line;
        variable gap : natural;
        variable levels : string(1 to 12);
    begin
        while not endfile(source) loop
            readline(source, row);
            read(row, gap);
            read(row, levels);
            wait for gap * 1 ns;
            if e = '1' and rw = '1' and levels(2) = '0' and BACKPACK = 0 then
                write(said, string'("read "));
                for n in 7 downto 4 loop
                    write(said, std_logic'image(db(n))(2));
                end loop;
                writeline(output, said);
            end if;
            for n in 0 to 10 loop
                pins(n) <= std_logic'value(''' & levels(12 - n) & ''');
            end loop;
        end loop;
        wait for 3 ms;
        write(said, "violations " & integer'image(to_integer(unsigned(violations))));
        writeline(output, said);
        wait;
    end process;
end architecture;
