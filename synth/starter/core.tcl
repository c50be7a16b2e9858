# Run before each build, to check the core. It keeps to Tcl 8.4, which is all that ISE has. core.sh does the same for make.
# With hd44780-hdl installed, `hd44780-hdl sync` does the work. Without it, the core is built as it stands.

namespace eval lcd_core {
    variable folder [file dirname [file normalize [info script]]]
    variable core @CORE@.@EXT@

    # Quartus shows only what is posted.
    proc warn {text} {
        if {[catch {post_message -type critical_warning $text}]} {
            puts "WARNING: $text"
        }
    }

    # A file's bytes, less the zeros of UTF-16, its byte-order mark and its kind of line end. A missing file is empty.
    proc contents {name} {
        variable folder
        if {[catch {open [file join $folder ./$name]} file]} {
            return ""
        }
        fconfigure $file -translation binary
        set bytes [string map {\0 {}} [read $file]]
        close $file
        regsub {^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)} $bytes {} bytes
        return [string map {\r\n \n \r \n} $bytes]
    }

    # A browser saves a second download under another name, such as "@CORE@ (1).@EXT@".
    proc check_copies {} {
        variable folder
        variable core
        foreach name [lsort [glob -nocomplain -types f -tails -directory $folder *]] {
            set is_source [regexp -nocase {^[^.].*\.(v|sv|vhd|vhdl)$} $name]
            if {!$is_source || $name eq $core || [regexp -nocase {^tb_|_tb\.} $name]} {
                continue
            }
            if {[regexp -line {^(//|--) Module @CORE@: the } [contents $name]]} {
                error "\"$name\" is a second copy of the core. Keep the one that you want as $core, and move the other out of this folder."
            }
        }
    }

    # What follows the pattern "label" in the core's comments, as far as it matches the pattern "value"; or else "usual".
    proc in_header {header label value usual} {
        if {[regexp -line "^(?://|--) +$label +($value)" $header -> found]} {
            return $found
        }
        return $usual
    }

    # What project.txt gives for "what"; or else "usual".
    proc in_project {project what usual} {
        if {[regexp -line "^$what\[ \t\]+(.*\\S)" $project -> found]} {
            return $found
        }
        return $usual
    }

    proc check_hardware {header project} {
        variable core
        set found(clock) [in_header $header clock {any|[0-9.]+ MHz} unknown]
        set found(bus) [in_header $header bus {[48]} unknown]
        set found(size) [in_header $header geometry {[0-9]\S*} unknown]
        set found(chip) [in_header $header chip {[a-z]+[0-9]+} hd44780]
        set pins [in_header $header {busy flag} polled parallel]
        set found(link) [in_header $header backpack {pcf\S*|mjkdz} $pins]

        set wrong {}
        foreach what {clock bus size chip link} {
            set wanted [in_project $project $what "in project.txt"]
            if {$found($what) ne $wanted} {
                lappend wrong "its $what is $found($what), not $wanted"
            }
        }
        if {[llength $wrong] > 0} {
            error "$core is not for this project: [join $wrong {; }]. Get another as README.md says."
        }
    }

    proc check_wiring {header project} {
        variable core
        set stated [in_header $header {hd44780-hdl [a-z]+} {--board \S+ --module \S+(?: --pin \S+)?} ""]
        set wiring [in_project $project wiring ""]
        if {$stated ne "" && $wiring ne "" && [string tolower $stated] ne $wiring} {
            warn "The header of $core has other wiring than this project's, which is in project.txt. Go by README.md, and not by the page."
        }
    }

?panel     # The checksum of panel.txt. A \n in it starts a row, and blanks at a row's end do not count.
?panel     proc text_sum {} {
?panel         set text [string map {\\n \n} [contents panel.txt]]
?panel         regsub -all {[ \t]+\n} "$text\n" \n text
?panel         set sum 0
?panel         foreach byte [split [string trimright $text \n] {}] {
?panel             set sum [expr {(wide($sum) * 127 + [scan $byte %c]) % 16777213}]
?panel         }
?panel         return $sum
?panel     }
?panel
?panel     proc numbers {text} {
?panel         return [regexp -all -inline {\d+} $text]
?panel     }
?panel
?panel     # The core's header has its text's checksum in each encoding. panel.sum has those from when panel.txt last agreed.
?panel     proc check_text {header} {
?panel         variable folder
?panel         variable core
?panel         set sum [text_sum]
?panel         set own [numbers [in_header $header Template {\(checksum.*} ""]]
?panel         set last [numbers [contents panel.sum]]
?panel         if {[lsearch $own $sum] >= 0} {
?panel             if {$own ne $last} {
?panel                 set file [open [file join $folder panel.sum] w]
?panel                 puts $file $own
?panel                 close $file
?panel             }
?panel         } elseif {[lsearch $last $sum] >= 0} {
?panel             puts "$core is built as it stands; panel.txt has not changed, and may have older text."
?panel         } elseif {[lindex $own 0] eq [lindex $last 0]} {
?panel             error "panel.txt has changed, so $core is out of date. Get a new one as README.md says, or run: hd44780-hdl sync"
?panel         } else {
?panel             warn "The edit in panel.txt is not used: $core has other text, and is built as it stands. See README.md."
?panel         }
?panel     }
?panel
    proc check_without_command {} {
        variable folder
        variable core
        check_copies
        if {![file exists [file join $folder $core]]} {
            error "$core is missing. Put it back, or get another as README.md says."
        }
        set header [contents $core]
        set project [string tolower [contents project.txt]]
        if {[regexp -line {^<<<<<<< } $header]} {
            error "$core has the conflict marks of a merge. A core cannot be merged by lines; take one side's whole."
        }
        check_hardware $header $project
        check_wiring $header $project
?panel         if {[file exists [file join $folder panel.txt]]} {
?panel             check_text $header
?panel         }
    }

    proc run_command {tool} {
        variable folder
        # exec also fails for a command that succeeds with a warning. Its error code is then NONE.
        set has_failed [catch {exec $tool sync $folder} said]
        if {$has_failed && $::errorCode ne "NONE"} {
            error $said
        } elseif {$has_failed} {
            warn $said
        } elseif {$said ne ""} {
            puts $said
        }
    }

    proc check {} {
        set tool hd44780-hdl
        if {[info exists ::env(HD44780_HDL)]} {
            set tool $::env(HD44780_HDL)
        }
        if {[auto_execok $tool] eq ""} {
            check_without_command
        } else {
            run_command $tool
        }
    }

    check
}
