HD44780_HDL ?= hd44780-hdl

MODULE = --geometry 16x2 --bus 4 --timing safe
CORE = --panel-file panel.txt --refresh 100ms --clock any --top top.v

.PHONY: sim core bitstream flash load

# The bench prints the glass by itself. With hd44780-hdl, its pins are checked and drawn too.
sim: hd44780_panel.v
	mkdir -p sim
	iverilog -s bench -o sim/bench *.v
	cd sim && vvp -n bench
	if command -v "$(HD44780_HDL)" >/dev/null; then "$(HD44780_HDL)" check sim/bench.vcd $(MODULE) --png sim/lcd.png; fi

core hd44780_panel.v: panel.txt
	@command -v "$(HD44780_HDL)" >/dev/null || \
		{ echo 'hd44780-hdl is not on PATH; README.md says how else to get a new core.'; exit 1; }
	"$(HD44780_HDL)" verilog $(MODULE) $(CORE) -o hd44780_panel.v

bitstream: vivado/top.runs/impl_1/top.bit

vivado/top.runs/impl_1/top.bit: hd44780_panel.v top.v top.xdc
	vivado -mode batch -source build.tcl

# A programmer can print "Fail" and still exit with 0.
program = $1 >flash.log 2>&1; status=$$?; cat flash.log; [ $$status = 0 ] && ! grep -qiE 'fail|error' flash.log

flash: vivado/top.runs/impl_1/top.bit
	$(call program,openFPGALoader -b basys3 -f --verify vivado/top.runs/impl_1/top.bit)

load: vivado/top.runs/impl_1/top.bit
	$(call program,openFPGALoader -b basys3 vivado/top.runs/impl_1/top.bit)
