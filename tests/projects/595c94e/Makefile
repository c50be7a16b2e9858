HD44780_HDL ?= $(shell command -v hd44780-hdl || echo hd44780-hdl)

MODULE = --geometry 16x2 --bus 4 --timing safe
CORE = --panel-file panel.txt --refresh 100ms
CLOCK_HZ = 100000000
# The bench has a core of its own for a slow clock, which keeps the same times and runs far sooner.
SIM_HZ = 1000000

.PHONY: sim core bitstream flash

sim:
	mkdir -p sim
	"$(HD44780_HDL)" verilog $(MODULE) $(CORE) --clock $(SIM_HZ) -o sim/hd44780_panel.v
	iverilog -Pbench.CLOCK_HZ=$(SIM_HZ) -o sim/bench bench.v top.v sim/hd44780_panel.v
	cd sim && vvp -n bench
	"$(HD44780_HDL)" check sim/bench.vcd $(MODULE) --png sim/lcd.png

core hd44780_panel.v: panel.txt
	"$(HD44780_HDL)" verilog $(MODULE) $(CORE) --clock $(CLOCK_HZ) -o hd44780_panel.v

bitstream: top.bit

top.bit: hd44780_panel.v top.v top.xdc
	vivado -mode batch -source build.tcl

# A programmer can print "Fail" and still exit with 0.
flash: top.bit
	openFPGALoader -b basys3 -f --verify top.bit >flash.log 2>&1; \
		status=$$?; cat flash.log; [ $$status = 0 ] && ! grep -qiE 'fail|error' flash.log
