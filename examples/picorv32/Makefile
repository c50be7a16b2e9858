# C on a PicoRV32 writes to the LCD over Wishbone. `make` simulates it and shows the glass.
# It needs Icarus, riscv64-unknown-elf-gcc, and: pip install pythondata-cpu-picorv32

HD44780_HDL ?= hd44780-hdl
PYTHON ?= python3
CROSS ?= riscv64-unknown-elf-
# The same firmware runs on either core.
CORE ?= display
MODULE ?= --geometry 16x2
CPU = $(shell "$(PYTHON)" -c 'import pythondata_cpu_picorv32 as cpu; print(cpu.data_location)')/picorv32.v

sim:
	mkdir -p build
	"$(HD44780_HDL)" verilog --core $(CORE) $(MODULE) --host wishbone --clock 1MHz --name lcd -o build/lcd.v --c-header build/lcd.h
	$(CROSS)gcc -std=c99 -Wall -Wextra -pedantic -Werror -Os -march=rv32i -mabi=ilp32 -ffreestanding -nostdlib \
		-fno-reorder-functions -Wl,-Ttext=0,-N,--no-relax,--no-warn-rwx-segments -Ibuild -o build/firmware.elf start.S firmware.c
	$(CROSS)objcopy -O verilog build/firmware.elf build/firmware.hex
	iverilog -s soc -o build/soc soc.v build/lcd.v "$(CPU)"
	cd build && vvp -n soc
	"$(HD44780_HDL)" check build/pins.vcd $(MODULE) --timing safe --png build/lcd.png

.PHONY: sim
