/* Plays pins into simavr's HD44780, which others wrote, and prints its memory when asked.
 * Each line of input is a time in nanoseconds and one of:
 *   pins E RS RW DB    the levels from then on
 *   spoil              overwrite the display memory, as interference might
 *   show               print the codes of a 16x2's two rows
 */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "sim_avr.h"
#include "parts/hd44780.h"

enum { COLUMNS = 16, SECOND_ROW = 0x40, NS_PER_CYCLE = 10 };

static void show(const hd44780_t *lcd) {
    printf("memory");
    for (int cell = 0; cell < 2 * COLUMNS; cell++) printf(" %d", lcd->vram[cell / COLUMNS * SECOND_ROW + cell % COLUMNS]);
    printf("\n");
}

int main(void) {
    /* The processor never runs. It is there for its timers. */
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    hd44780_t lcd;
    avr_init(avr);
    avr->frequency = 1000000000 / NS_PER_CYCLE;
    hd44780_init(avr, &lcd, COLUMNS, 2);

    uint64_t ns;
    char what[8];
    unsigned e, rs, rw, db, last_e = 0;
    while (scanf("%" SCNu64 " %7s", &ns, what) == 2) {
        /* One cycle on, it takes the pulse that has begun; then it may stop being busy. */
        avr->cycle += 1;
        avr_cycle_timer_process(avr);
        if (avr->cycle < ns / NS_PER_CYCLE) avr->cycle = ns / NS_PER_CYCLE;
        avr_cycle_timer_process(avr);

        if (strcmp(what, "show") == 0) {
            show(&lcd);
        } else if (strcmp(what, "spoil") == 0) {
            memset(lcd.vram, '?', SECOND_ROW + COLUMNS);
        } else if (scanf("%u %u %u %u", &e, &rs, &rw, &db) == 4) {
            for (int line = 0; line < 8; line++) avr_raise_irq(lcd.irq + IRQ_HD44780_D0 + line, db >> line & 1);
            avr_raise_irq(lcd.irq + IRQ_HD44780_RS, rs);
            avr_raise_irq(lcd.irq + IRQ_HD44780_RW, rw);
            /* A read makes it forget that E is high, so to say that again would be a second pulse. */
            if (e != last_e) avr_raise_irq(lcd.irq + IRQ_HD44780_E, e);
            last_e = e;
        } else {
            return 1;
        }
    }
    return 0;
}
