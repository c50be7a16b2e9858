# Read by build.tcl. It knows which files are the design, and which are testbenches. design.sh does the same for make.
# It keeps to Tcl 8.4, which is all that ISE has.

namespace eval lcd_design {
?!vhdl     variable ending {\.s?v$}
?vhdl     variable ending {\.vhdl?$}
    variable ours {^(bench|hd44780_model|pcf8574_model)\.[a-z]+$}
    variable testbench {((^|/)tb_[^/]*|_tb)\.[a-z]+$}

    proc bytes {name} {
        set file [open [file join . $name]]
        fconfigure $file -translation binary
        set bytes [read $file]
        close $file
        return $bytes
    }

    proc files_under {folder} {
        set names [glob -nocomplain -types f -directory $folder *]
        foreach inner [glob -nocomplain -types d -directory $folder *] {
            set names [concat $names [files_under $inner]]
        }
        return $names
    }

    # The files in this folder and under src/ and rtl/ whose names match the pattern. Hidden files are left out.
    proc files {pattern} {
        set names {}
        foreach name [lsort [concat [glob -nocomplain -types f *] [files_under src] [files_under rtl]]] {
            if {[regexp -nocase $pattern $name] && ![regexp {(^|/)\.} $name]} {
                lappend names $name
            }
        }
        return $names
    }

?!vhdl     # What a file declares, as in "module top". Strings, comments and whatever an `ifdef may leave out do not count.
?vhdl     # What a file declares, as in "entity top". Strings and comments do not count.
    proc declared {name} {
?!vhdl         regsub -all {"[^"\n]*"|//[^\n]*|/\*([^*]|\*+[^*/])*\*+/} [bytes $name] " " text
?!vhdl         regsub -all {(\s|`if.*`endif)+} $text " " text
?!vhdl         return [lsort -unique [regexp -all -inline {\mmodule \w+} $text]]
?vhdl         regsub -all {"[^"\n]*"|--[^\n]*|/\*([^*]|\*+[^*/])*\*+/} [string tolower [bytes $name]] " " text
?vhdl         regsub -all {\s+} $text " " text
?vhdl         return [lsort -unique [regexp -all -inline {\m(?:entity|package|architecture \w+ of) \w+(?= is\M)} $text]]
    }

    # A sentence if two of the files declare the same thing. A tool may take either without a word.
    proc clash {names} {
        foreach name $names {
            foreach unit [declared $name] {
                if {[info exists first($unit)]} {
                    return "\"$first($unit)\" and \"$name\" both declare the $unit. Move one of them out of this project."
                }
                set first($unit) $name
            }
        }
        return ""
    }

    # The design is every source, except the testbenches and the models. Packages come first.
    proc sources {} {
        variable ending
        variable ours
        variable testbench
        set packages {}
        set others {}
        foreach name [files $ending] {
            if {[regexp -nocase "$ours|$testbench" $name]} {
                continue
            } elseif {[regexp -nocase -line {^[ \t]*package } [bytes $name]]} {
                lappend packages $name
            } else {
                lappend others $name
            }
        }
        set design [concat $packages $others]
        set clash [clash $design]
        if {$clash ne ""} {
            error $clash
        }
        return $design
    }

    # Your own testbenches. A clash among those spoils only a simulation, so it does not stop the build.
    proc benches {} {
        variable ending
        variable testbench
        set sources [files $ending]
        set clash [clash $sources]
        if {$clash ne ""} {
            puts "WARNING: $clash"
        }
        return [lsearch -all -inline -regexp $sources "(?i)$testbench"]
    }
}
