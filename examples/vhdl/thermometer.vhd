-- A testbench for the panel on the README's first page. With GHDL:
--
--   hd44780-hdl vhdl --clock 1MHz -o hd44780_panel.vhd \
--       --panel 'Temp {t:i12/16:.1}°C\n{adc:u12*3.3/4095:.2} V  {run:u1:STOP|RUN}'
--   ghdl -a hd44780_panel.vhd thermometer.vhd && ghdl --elab-run thermometer --vcd=thermometer.vcd
--   hd44780-hdl check thermometer.vcd
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity thermometer is
end entity;

architecture bench of thermometer is
    signal clk, lcd_e, lcd_rs : std_logic := '0';
    signal lcd_db : std_logic_vector(3 downto 0);
    signal t : std_logic_vector(11 downto 0) := std_logic_vector(to_signed(-85, 12));
begin
    clk <= not clk after 500 ns when now < 90 ms else clk;

    lcd : entity work.hd44780_panel port map (
        clk => clk, rst => '0',
        t => t, adc => x"800", run => '1',
        lcd_e => lcd_e, lcd_rs => lcd_rs, lcd_db_o => lcd_db, lcd_db_i => "0000"
    );
end architecture;
