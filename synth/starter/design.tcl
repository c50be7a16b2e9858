# Read by build.tcl. It knows which files are the design, and whether the bitstream was built from them as they are now.
# It keeps to Tcl 8.4, which is all that ISE has. design.sh does the same for make.

namespace eval lcd_design {
    # The checksums of the last bitstream, and of all that it was built from.
    variable record build.sum

    proc bytes {name} {
        set file [open [file join . $name]]
        fconfigure $file -translation binary
        set bytes [read $file]
        close $file
        return $bytes
    }

    # The design is every source in this folder, but for the benches and the models. Packages come first.
    proc sources {} {
        set packages {}
        set others {}
        foreach name [lsort [glob -nocomplain -types f *]] {
?!vhdl             if {![regexp -nocase {^([^.].*)\.(v|sv)$} $name -> stem]} {
?vhdl             if {![regexp -nocase {^([^.].*)\.(vhd|vhdl)$} $name -> stem]} {
                continue
            }
            if {[regexp -nocase {^(bench|hd44780_model|pcf8574_model|.*_tb)$} $stem]} {
                continue
            }
            if {[regexp -nocase -line {^[ \t]*package } [bytes $name]]} {
                lappend packages $name
            } else {
                lappend others $name
            }
        }
        return [concat $packages $others]
    }

    # It takes four bytes at a time, and the remainder by a large prime.
    proc checksum {bytes} {
        binary scan "$bytes\0\0\0" I* words
        set sum [string length $bytes]
        foreach word $words {
            set sum [expr {(wide($sum) * 65599 + $word) % 2147483647}]
        }
        return $sum
    }

    # The checksums of these files, and of those that they name in double quotes, as an include or a memory's contents is named.
    proc checksums {names} {
        set sums {}
        for {set at 0} {$at < [llength $names]} {incr at} {
            set name [lindex $names $at]
            if {[file isfile $name] && ![info exists is_done($name)]} {
                set is_done($name) 1
                set bytes [bytes $name]
                lappend sums [checksum $bytes]
                foreach {match quoted} [regexp -all -inline {"([^"\n~][^"\n]*)"} $bytes] {
                    lappend names $quoted
                }
            }
        }
        return $sums
    }

    # What the record is to hold for a bitstream, if its inputs have these checksums.
    proc state {bitstream sums} {
        return [concat $sums [checksum [bytes $bitstream]]]
    }

    # Calls the procedure "builder", unless the bitstream is from the sources, the pins and the files "more" as they are now.
    proc build {bitstream builder {more {}}} {
        variable record
        # These are taken first, so that an edit during the build is not counted as built.
        set sums [checksums [concat [sources] @PINS@ $more]]
        lappend sums [checksum [bytes build.tcl]]
        if {[file isfile $bitstream] && [file isfile $record] && [state $bitstream $sums] eq [bytes $record]} {
            puts "$bitstream is up to date."
            return
        }
        file delete $record
        uplevel #0 $builder
        if {[file isfile $bitstream]} {
            set file [open $record w]
            puts -nonewline $file [state $bitstream $sums]
            close $file
        }
    }
}
