# Makes the project in the folder "vivado", or opens it, and builds top.bit.
cd [file dirname [file normalize [info script]]]
if {[file exists vivado/top.xpr]} {
    open_project vivado/top.xpr
    reset_run synth_1
} else {
    create_project top vivado -part @PART@
    add_files {@CORE@.@EXT@ top.@EXT@}
    add_files -fileset constrs_1 top.xdc
    add_files -fileset sim_1 bench.@EXT@
    set_property top top [current_fileset]
}
launch_runs impl_1 -to_step write_bitstream
wait_on_run impl_1
if {[get_property PROGRESS [get_runs impl_1]] ne "100%"} {
    error "The build failed; see the logs in vivado/top.runs."
}
file copy -force vivado/top.runs/impl_1/top.bit top.bit
