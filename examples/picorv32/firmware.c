#include "lcd.h"

#define LCD 0x10000000u

int main(void) {
    static const uint8_t heart[LCD_GLYPH_ROWS] = {0x00, 0x0a, 0x1f, 0x1f, 0x0e, 0x04};

    lcd_print(LCD, 0, 0, "This goes away");
    lcd_clear(LCD);
    lcd_glyph(LCD, 0, heart);
    lcd_print(LCD, 0, 0, "Hello from C \x08");
    lcd_print(LCD, LCD_ROWS - 1, LCD_COLS - 8, "PicoRV32, and no further");
    lcd_cursor(LCD, LCD_ROWS - 1, 1, LCD_UNDERLINE);
    // Bit 1 says on either core that the LCD has taken everything.
    while (!(lcd_status(LCD) & 2)) {
    }
    return 0;
}
