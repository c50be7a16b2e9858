-- Runs the top level with a model of the LCD, which prints each screen. It fails if a timing limit is broken.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity bench is
    -- The core keeps the same times at any clock, and a slow one is simulated far sooner.
    generic (CLOCK_HZ : positive := @SIM_HZ@);
end entity;

architecture sim of bench is
    -- How long to simulate.
    constant LENGTH : time := @SIM_MS@ ms;

    signal clk : std_logic := '0';
?!panel     signal uart_rx : std_logic := '1';
@WIRES@
    signal broken, broken_too : std_logic_vector(31 downto 0) := (others => '0');
begin
    clk <= not clk after 500 ms / CLOCK_HZ when now < LENGTH else clk;
?!panel
?!panel     process
?!panel         constant message : string := "Hello!";
?!panel         variable frame : unsigned(9 downto 0);
?!panel     begin
?!panel         for i in message'range loop
?!panel             frame := '1' & to_unsigned(character'pos(message(i)), 8) & '0';
?!panel             for n in 0 to 9 loop
?!panel                 wait for 1 sec / @BAUD@;
?!panel                 uart_rx <= frame(n);
?!panel             end loop;
?!panel         end loop;
?!panel         wait;
?!panel     end process;

    dut : entity work.top generic map (CLOCK_HZ => CLOCK_HZ) port map (
@CONNECTIONS@
    );

?backpack     backpack : entity work.pcf8574_model generic map (ADDRESS => @ADDRESS@, MJKDZ => @MJKDZ@) port map (
?backpack         scl => i2c_scl, sda => i2c_sda, e => lcd_e, rs => lcd_rs, rw => lcd_rw, db => lcd_db, violations => broken_too
?backpack     );
    lcd : entity work.hd44780_model generic map (@MODEL@) port map (
        e => lcd_e, rs => lcd_rs, rw => @MODEL_RW@, db => lcd_db, violations => broken
    );
?dual     lower_half : entity work.hd44780_model generic map (@MODEL@) port map (
?dual         e => lcd_e2, rs => lcd_rs, rw => @MODEL_RW@, db => lcd_db, violations => broken_too
?dual     );

    process
        variable words : std.textio.line;
    begin
        wait for LENGTH;
        assert (broken or broken_too) = x"00000000" report "The LCD's limits were broken; see above." severity failure;
        std.textio.write(words, string'("The simulation has ended, and no timing limit was broken."));
        std.textio.writeline(std.textio.output, words);
        wait;
    end process;
end architecture;
