# A stand-in for ISE, Gowin's tools and Vivado, in which a starter's build.tcl is run. Each command says that it was called.
# A build fails if there is a file called "broken".
proc unknown args {
    puts $args
    return 100%
}
proc get_files args {}

proc build {bitstream} {
    if {![file exists broken]} {
        file mkdir [file dirname $bitstream]
        close [open $bitstream w]
    }
}

# As Xilinx documents it, `process run` is true whenever the process could be started. Only its status tells how it ended.
proc process {action args} {
    puts "process $action $args"
    if {$action eq "run"} {
        build top.bit
        return 1
    }
    return [expr {[file exists broken] ? "errors" : "warnings"}]
}

proc run {what} {
    build impl/pnr/top.fs
}

source build.tcl
