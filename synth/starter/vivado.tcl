# Makes the project in the folder "vivado", or opens it, gives it this folder's sources, and builds the bitstream.
cd [file dirname [file normalize [info script]]]
source core.tcl
source design.tcl

# Vivado's window keeps the project open from the last run.
if {[current_project -quiet] ne ""} {
    close_project
}
if {[file exists vivado/top.xpr]} {
    open_project vivado/top.xpr
} else {
    create_project top vivado -part @PART@
    add_files -fileset constrs_1 top.xdc
    add_files -fileset sim_1 {@MODELS@ bench.@EXT@}
    set_property -name xsim.simulate.runtime -value all -objects [get_filesets sim_1]
?panel     catch {add_files panel.txt}
    # An error there stops Generate Bitstream. Run Simulation only prints it.
    set_property STEPS.SYNTH_DESIGN.TCL.PRE [file normalize core.tcl] [get_runs synth_1]
    catch {set_property -name xsim.compile.tcl.pre -value [file normalize core.tcl] -objects [get_filesets sim_1]}
}

# The full paths of the project's sources and constraints, with any that were added in the window.
proc project_files {} {
    set paths {}
    foreach fileset {sources_1 constrs_1} {
        foreach path [get_files -quiet -norecurse -of_objects [get_filesets $fileset]] {
            lappend paths [file normalize $path]
        }
    }
    return $paths
}

# The project drops what has left this folder, and takes what has come.
set known [project_files]
foreach path $known {
    if {[file dirname $path] eq [pwd] && ![file exists $path]} {
        remove_files [list $path]
    }
}
foreach name [lcd_design::sources] {
    if {[lsearch -exact $known [file normalize $name]] < 0} {
        add_files [list [file normalize $name]]
    }
}
set_property top top [current_fileset]
set_property top bench [get_filesets sim_1]

proc build_afresh {} {
    reset_run synth_1
    launch_runs impl_1 -to_step write_bitstream
    wait_on_run impl_1
    if {[get_property PROGRESS [get_runs impl_1]] ne "100%"} {
        error "The build failed; see the logs in vivado/top.runs."
    }
}
# panel.txt is in the project only to be edited there. The core has its text.
set inputs {}
foreach path [project_files] {
    if {[file tail $path] ne "panel.txt"} {
        lappend inputs $path
    }
}
lcd_design::build @BITSTREAM@ build_afresh $inputs
