/* Stands in for a Nios II's I/O instructions, and prints each write. The core's address is not mapped here, so any
 * plain access crashes. The status says "ready" only at every third read, and a word written sooner is a failure. */
#include <stdio.h>
#include <stdlib.h>

#define __nios2__
#define __builtin_ldwio(address) status((size_t)(address))
#define __builtin_stbio(address, value) printf("b %x %x\n", (unsigned)(size_t)(address), value)
#define __builtin_stwio(address, value) store((size_t)(address), value)

int reads;

int status(size_t address) {
    if (address != 0x4100) exit(1);
    return ++reads >= 3 ? 3 : 1;
}

void store(size_t address, int value) {
    if (reads < 3) exit(2);
    reads = 0;
    printf("w %x %x\n", (unsigned)address, value);
}

#include "lcd.h"

int main(void) {
    lcd_print(0x4000, LCD_ROWS - 1, 1, "A");
    return 0;
}
