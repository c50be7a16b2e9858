# Builds impl/pnr/top.fs from this folder's sources, with Gowin's own tools. Run it with: gw_sh build.tcl
cd [file dirname [file normalize [info script]]]
# The old bitstream goes first, so a build that fails leaves none.
file delete impl/pnr/top.fs
source core.tcl
source design.tcl

set_device -name @GOWIN_DEVICE@ @PART@
foreach name [lcd_design::sources] {
    add_file $name
?!vhdl     if {[string match -nocase *.sv $name]} {
?!vhdl         set_option -verilog_std sysv2017
?!vhdl     }
}
add_file top.cst
add_file top.sdc
set_option -top_module top
set_option -output_base_name top
?gw5a # The clock and some of the headers are on pads that configuration also uses.
?gw5a set_option -use_cpu_as_gpio 1
?gw5a set_option -use_sspi_as_gpio 1

run all
if {![file exists impl/pnr/top.fs]} {
    error "The build failed; see the messages above."
}
