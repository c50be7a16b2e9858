-- Runs the top level, so that its pins can be recorded for `hd44780-hdl check`.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity bench is
    generic (CLOCK_HZ : positive := @HZ@);
end entity;

architecture sim of bench is
    signal clk : std_logic := '0';
?!panel     signal uart_rx : std_logic := '1';
@WIRES@
begin
    clk <= not clk after 500 ms / CLOCK_HZ when now < @SIM_MS@ ms else clk;
?polled     lcd_db_io <= (others => '0') when lcd_rw = '1' else (others => 'Z');  -- an LCD that is never busy
?backpack
?backpack     -- Pull-ups, and a backpack that acknowledges every byte.
?backpack     i2c_scl <= 'H';
?backpack     process (i2c_scl, i2c_sda)
?backpack         variable edges : natural := 0;
?backpack     begin
?backpack         if falling_edge(i2c_scl) then
?backpack             edges := edges mod 9 + 1;
?backpack         elsif falling_edge(i2c_sda) and i2c_scl = 'H' then
?backpack             edges := 0;
?backpack         end if;
?backpack         if edges = 9 then i2c_sda <= '0'; else i2c_sda <= 'H'; end if;
?backpack     end process;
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
end architecture;
