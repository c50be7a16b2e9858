-- As restless.v.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity restless is
end entity;

architecture sim of restless is
    signal clk, e, rs : std_logic := '0';
    signal values : std_logic_vector(47 downto 0) := (others => '0');
    signal db : std_logic_vector(7 downto 0);
    signal clocks : natural := 0;
begin
    lcd : entity work.hd44780_panel
        port map (clk => clk, rst => '0', FIELDS lcd_e => e, lcd_rs => rs, lcd_db_o => db, lcd_db_i => x"00");

    process
        file source : text open read_mode is "values.txt";
        variable row : line;
        variable bits : bit_vector(47 downto 0);
    begin
        while not endfile(source) loop
            readline(source, row);
            read(row, bits);
            values <= to_stdlogicvector(bits);
            wait for 1 ns;
            clk <= '1';
            wait for 1 ns;
            clk <= '0';
            clocks <= clocks + 1;
        end loop;
        wait;
    end process;

    process (e)
        variable row : line;
    begin
        if rising_edge(e) then
            write(row, integer'image(clocks) & " " & integer'image(to_integer(rs & unsigned(db))));
            writeline(output, row);
        end if;
    end process;
end architecture;
