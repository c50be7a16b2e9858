# Builds impl/pnr/top.fs with Gowin's own tools. Run it with: gw_sh build.tcl
cd [file dirname [file normalize [info script]]]
source core.tcl
set_device -name @GOWIN_DEVICE@ @PART@
add_file @CORE@.@EXT@
add_file top.@EXT@
add_file top.cst
add_file top.sdc
set_option -top_module top
set_option -output_base_name top
?gw5a # The clock and some of the headers are on pads that configuration also uses.
?gw5a set_option -use_cpu_as_gpio 1
?gw5a set_option -use_sspi_as_gpio 1
run all
