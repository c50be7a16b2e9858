# Makes the project top.xise, or opens it, gives it this folder's sources, and builds top.bit. Run it with: xtclsh build.tcl
cd [file dirname [file normalize [info script]]]
# The old bitstream goes first, so a build that fails leaves none.
file delete top.bit
source core.tcl
source design.tcl
set sources [lcd_design::sources]

# The files that the project has already, with any that were added in the window.
set known {}
if {[file exists top.xise]} {
    foreach {match name} [regexp -all -inline {<file xil_pn:name="([^"]*)"} [lcd_design::bytes top.xise]] {
        lappend known $name
    }
    project open top.xise
} else {
    project new top.xise
    project set family "@FAMILY@"
    project set device @DEVICE@
    project set package @PACKAGE@
    project set speed -@SPEED@
}

# The project drops what has left this folder, and takes what has come.
foreach name $known {
    if {[regexp {^([^/]*|(src|rtl)/.*)$} $name] && ![file exists $name]} {
        xfile remove $name
    }
}
foreach name [concat $sources top.ucf] {
    if {[lsearch -exact $known $name] < 0} {
        xfile add $name
    }
}
foreach name [lcd_design::benches] {
    if {[lsearch -exact $known $name] < 0} {
        xfile add $name -view Simulation
    }
}

if {[llength $known] == 0} {
    foreach name {@MODELS@ bench.@EXT@} {
        xfile add $name -view Simulation
    }
?!vhdl     project set top top
?vhdl     project set top rtl top
?spartan3     project set "Other XST Command Line Options" "-use_new_parser yes" -process "Synthesize - XST"
    # ISim would stop after 1000 ns.
    catch {project set "Simulation Run Time" "all" -process "Simulate Behavioral Model"}
}

# Left to itself, ISE would go by the files' dates. `process run` says only that it could start, so ask how it ended.
process run "Generate Programming File" -force rerun_all
set status [process get "Generate Programming File" status]
project close
if {($status ne "up_to_date" && $status ne "warnings") || ![file exists top.bit]} {
    file delete top.bit
    error "The build failed; see the reports in this folder."
}
