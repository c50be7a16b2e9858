-- A testbench that writes a message into the display core. To see it:
--   hd44780-hdl vhdl --core display --clock 1MHz -o hd44780_display.vhd
--   ghdl -a hd44780_display.vhd hello.vhd
--   ghdl --elab-run hello --vcd=hello.vcd
--   hd44780-hdl check hello.vcd
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity hello is
end entity;

architecture bench of hello is
    constant MESSAGE : string := "Hello, VHDL";
    signal clk, wr_en, synced, lcd_e, lcd_rs, lcd_rw : std_logic := '0';
    signal wr_addr, wr_data : std_logic_vector(7 downto 0) := x"00";
    signal lcd_db : std_logic_vector(7 downto 4);
    signal running : boolean := true;
begin
    clk <= not clk after 500 ns when running;

    lcd : entity work.hd44780_display port map (
        clk => clk, rst => '0',
        wr_en => wr_en, wr_addr => wr_addr, wr_data => wr_data, synced => synced,
        lcd_e => lcd_e, lcd_e2 => open, lcd_rs => lcd_rs, lcd_rw => lcd_rw,
        lcd_db_o => lcd_db, lcd_db_oe => open, lcd_db_i => "0000",
        init_done => open, fault => open
    );

    -- One character a clock; there is no need to wait for the LCD.
    process begin
        for i in MESSAGE'range loop
            wr_en <= '1';
            wr_addr <= std_logic_vector(to_unsigned(i - 1, 8));
            wr_data <= std_logic_vector(to_unsigned(character'pos(MESSAGE(i)), 8));
            wait until rising_edge(clk);
        end loop;
        wr_en <= '0';
        wait until synced = '1';
        running <= false;
        wait;
    end process;
end architecture;
