# Makes the project top.xise, or opens it, and builds top.bit. Run it with: xtclsh build.tcl
cd [file dirname [file normalize [info script]]]
source core.tcl
if {[file exists top.xise]} {
    project open top.xise
} else {
    project new top.xise
    project set family "@FAMILY@"
    project set device @DEVICE@
    project set package @PACKAGE@
    project set speed -@SPEED@
    xfile add @CORE@.@EXT@
    xfile add top.@EXT@
    xfile add top.ucf
    foreach source {@MODELS@ bench.@EXT@} {
        xfile add $source -view Simulation
    }
?!vhdl     project set top top
?vhdl     project set top rtl top
?spartan3     project set "Other XST Command Line Options" "-use_new_parser yes" -process "Synthesize - XST"
    # ISim would stop after 1000 ns.
    catch {project set "Simulation Run Time" "all" -process "Simulate Behavioral Model"}
}
set built [process run "Generate Programming File"]
project close
if {!$built} {
    error "The build failed; see the reports in this folder."
}
