# A stand-in for Vivado, in which a starter's build.tcl is run once for each argument, as in one window.
# Its project is a list of files, and its bitstream has the name and the bytes of each source and constraint file.
# Its build fails at the last step if there is a file called "broken".
set is_open 0

proc save {name bytes} {
    set file [open $name w]
    fconfigure $file -translation binary
    puts -nonewline $file $bytes
    close $file
}
proc bytes {name} {
    set file [open $name]
    fconfigure $file -translation binary
    set bytes [read $file]
    close $file
    return $bytes
}

proc current_project args {
    if {$::is_open} { return top }
}
proc close_project {} { set ::is_open 0 }
proc open_project {path} {
    if {$::is_open} { error "Coretcl 2-101: the project is already open" }
    array set ::filesets [bytes $path]
    set ::is_open 1
}
proc create_project args {
    file mkdir vivado
    save vivado/top.xpr {sources_1 {} constrs_1 {} sim_1 {}}
    open_project vivado/top.xpr
}
proc get_filesets {name} { return $name }
proc get_files args { return $::filesets([lindex $args end]) }
proc add_files args {
    set fileset [expr {[lindex $args 0] eq "-fileset" ? [lindex $args 1] : "sources_1"}]
    foreach name [lindex $args end] {
        close [open $name]
        lappend ::filesets($fileset) [file normalize $name]
    }
    save vivado/top.xpr [array get ::filesets]
}
proc remove_files {option fileset paths} {
    foreach path $paths {
        set ::filesets($fileset) [lsearch -all -inline -exact -not $::filesets($fileset) $path]
    }
    save vivado/top.xpr [array get ::filesets]
}
proc launch_runs args {
    set bitstream ""
    foreach path [lsort [concat $::filesets(sources_1) $::filesets(constrs_1)]] {
        if {[file extension $path] ne ".txt"} {
            append bitstream [file tail $path] \n [bytes $path]
        }
    }
    file mkdir vivado/top.runs/impl_1
    save vivado/top.runs/impl_1/top.bit $bitstream
    puts synthesised
}
proc get_property args { return [expr {[file exists broken] ? "75%" : "100%"}] }
proc set_property args {
    if {[lindex $args 0] eq "top" && [lindex $args end] eq "sim_1"} { save vivado/sim_top [lindex $args 1] }
}
foreach name {current_fileset get_runs reset_run wait_on_run} { proc $name args {} }

foreach script $argv {
    source $script
}
