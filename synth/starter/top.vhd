-- The top level for the @TITLE@. This file is yours to edit; @PINS@ puts its ports on the pins.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity top is
    generic (CLOCK_HZ : positive := @HZ@);
    port (
@PORTS@
    );
end entity;

architecture rtl of top is
?button     signal pressed : std_logic_vector(1 downto 0) := "00";
?fields     signal ticks : unsigned(24 downto 0) := (others => '0');
?fields     signal count : std_logic_vector(31 downto 0) := (others => '0');
?letters     signal letters : std_logic_vector(8 * @LETTERS@ - 1 downto 0);
?polled     signal db_o : std_logic_vector(@TOP_BIT@ downto 0);
?polled     signal db_oe : std_logic;
?backpack     signal scl_oe, sda_oe, sda : std_logic;
    signal init_done, fault : std_logic;
begin
?button     -- The button is not in step with the clock, so it goes through two flip-flops.
?button     pressed <= pressed(0) & @PRESSED@ when rising_edge(clk);
?button
?fields     -- Something to show: a number that goes up ten times a second. Put your own logic here.
?fields     process (clk)
?fields     begin
?fields         if rising_edge(clk) then
?fields             if ticks = CLOCK_HZ / 10 - 1 then
?fields                 ticks <= (others => '0');
?fields                 count <= std_logic_vector(unsigned(count) + 1);
?fields             else
?fields                 ticks <= ticks + 1;
?fields             end if;
?fields         end if;
?fields     end process;
?letters     digit : for i in 0 to @LETTERS@ - 1 generate
?letters         letters(8 * i + 7 downto 8 * i) <= "00110" & count(2 downto 0);  -- the characters 0 to 7
?letters     end generate;
?fields
?polled     -- The data lines are let go while the LCD answers.
?polled     lcd_db_io <= db_o when db_oe = '1' else (others => 'Z');
?polled
?backpack     -- The lines are only ever pulled low; the backpack's resistors pull them up.
?backpack     i2c_scl <= '0' when scl_oe = '1' else 'Z';
?backpack     i2c_sda <= '0' when sda_oe = '1' else 'Z';
?backpack     sda <= to_x01(i2c_sda);
?backpack
?panel     -- The core keeps panel.txt on the screen. Each field there is an input here.
?!panel     -- The core shows what arrives on the serial port, at @BAUD@ baud.
    lcd : entity work.@CORE@ generic map (@PARAMETER@ => CLOCK_HZ) port map (
        clk => clk,
?button         rst => pressed(1),
?!button         rst => '0',
?fields @FIELDS@
?!panel         uart_rx => uart_rx, backlight => @BACKLIGHT@,
?backpack ?panel         backlight_off => '0',
?backpack         i2c_scl_oe => scl_oe, i2c_sda_oe => sda_oe, i2c_sda_i => sda,
?!backpack         lcd_e => lcd_e, lcd_e2 => @E2@, lcd_rs => lcd_rs, lcd_rw => @RW@,
?polled         lcd_db_o => db_o, lcd_db_oe => db_oe, lcd_db_i => lcd_db_io,
?!backpack ?!polled         lcd_db_o => lcd_db, lcd_db_oe => open, lcd_db_i => (others => '0'),
        init_done => init_done, fault => fault
    );

@OUTPUTS@
end architecture;
