# Makes the project in the folder "vivado", or opens it, gives it this folder's sources, and builds the bitstream.
cd [file dirname [file normalize [info script]]]
# The old bitstream goes first, so a build that fails leaves none.
file delete @BITSTREAM@
source core.tcl
source design.tcl
set sources [lcd_design::sources]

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
    set_property top bench [get_filesets sim_1]
    set_property -name xsim.simulate.runtime -value all -objects [get_filesets sim_1]
?panel     catch {add_files panel.txt}
    # An error there stops Generate Bitstream. Run Simulation only prints it.
    set_property STEPS.SYNTH_DESIGN.TCL.PRE [file normalize core.tcl] [get_runs synth_1]
    catch {set_property -name xsim.compile.tcl.pre -value [file normalize core.tcl] -objects [get_filesets sim_1]}
}

# The file set drops what has left this folder, and takes those of the files that it lacks.
proc follow_folder {fileset names} {
    set known {}
    foreach path [get_files -quiet -norecurse -of_objects [get_filesets $fileset]] {
        set path [file normalize $path]
        if {[string first [pwd]/ $path] == 0 && ![file exists $path]} {
            remove_files -fileset $fileset [list $path]
        }
        lappend known $path
    }
    foreach name $names {
        if {[lsearch -exact $known [file normalize $name]] < 0} {
            add_files -fileset $fileset [list [file normalize $name]]
        }
    }
}
# The simulator sees a memory's contents only if their file is in the project, with a type that says so.
follow_folder sources_1 [concat $sources [lcd_design::files {\.(mem|hex)$}]]
catch {set_property file_type {Memory Initialization Files} [get_files -quiet *.hex]}
follow_folder sim_1 [lcd_design::benches]
set_property top top [current_fileset]

reset_run synth_1
launch_runs impl_1 -to_step write_bitstream
wait_on_run impl_1
if {[get_property PROGRESS [get_runs impl_1]] ne "100%"} {
    file delete @BITSTREAM@
    error "The build failed; see the logs in vivado/top.runs."
}
