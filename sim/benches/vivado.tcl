# A stand-in for Vivado's window, which keeps a project open. It runs a starter's build.tcl twice.
set current ""
proc current_project args { return $::current }
proc close_project {} { set ::current "" }
proc open_project {path} {
    if {$::current ne ""} { error "Coretcl 2-101: the project is already open" }
    set ::current top
}
proc create_project args {
    file mkdir vivado/top.runs/impl_1
    close [open vivado/top.xpr w]
    set ::current top
}
proc add_files args {
    foreach name [lindex $args end] { close [open $name] }
}
proc launch_runs args {
    close [open vivado/top.runs/impl_1/top.bit w]
    puts built
}
proc get_property args { return 100% }
foreach name {set_property current_fileset get_filesets get_runs reset_run wait_on_run} { proc $name args {} }

source build.tcl
source build.tcl
