# Run before each build. It keeps to Tcl 8.4, which is all that ISE has. core.sh does the same for make.
# With hd44780-hdl installed, `hd44780-hdl sync` does the work. Without it, the core is built as it stands.

namespace eval lcd_core {
    variable folder [file dirname [file normalize [info script]]]
    variable core hd44780_panel.v

    # A file's bytes, less its byte-order mark, the zeros of UTF-16, and its kind of line end. A missing file is empty.
    proc contents {name} {
        variable folder
        if {[catch {open [file join $folder $name]} file]} { return "" }
        fconfigure $file -translation binary
        set bytes [string map {\0 {}} [read $file]]
        close $file
        regsub {^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)} $bytes {} bytes
        return [string map {\r\n \n \r \n} $bytes]
    }

    # Quartus shows only what is posted.
    proc warn {text} {
        if {[catch {post_message -type critical_warning $text}]} { puts "WARNING: $text" }
    }

    proc check_hardware {} {
        variable core
        array set found {clock unknown bus unknown size unknown chip hd44780 link parallel}
        foreach {what label} {clock clock bus bus size geometry chip chip link backpack link {busy flag(?= +polled)}} {
            regexp -line "^(?://|--)   $label +(\[^ :\]+( MHz)?)" [contents $core] -> found($what)
        }
        set wrong {}
        foreach what {clock bus size chip link} {
            if {![regexp -line "^$what +(\\S+)" [string tolower [contents project.txt]] -> wanted]} { set wanted "in project.txt" }
            if {$found($what) ne $wanted} { lappend wrong "its $what is $found($what), not $wanted" }
        }
        if {[llength $wrong]} { error "$core is not for this project: [join $wrong {; }]. Get another as README.md says." }
    }

    # The core's header has its text's checksum in each encoding. panel.sum has those from when panel.txt last agreed.
    proc check_text {} {
        variable folder
        variable core
        regsub -all {[ \t]+\n} [string map {\\n \n} [contents panel.txt]]\n \n text
        set sum 0
        foreach byte [split [string trimright $text \n] {}] { set sum [expr {(wide($sum) * 127 + [scan $byte %c]) % 16777213}] }
        set own [regexp -all -inline {\d+} [regexp -inline {Template \(checksum[^\n]*} [contents $core]]]
        set last [regexp -all -inline {\d+} [contents panel.sum]]
        if {[lsearch $own $sum] >= 0} {
            set file [open [file join $folder panel.sum] w]
            puts $file $own
            close $file
        } elseif {[lsearch $last $sum] >= 0} {
            puts "$core is built as it stands; panel.txt has not changed, and may have older text."
        } elseif {[lindex $own 0] eq [lindex $last 0]} {
            error "panel.txt has changed, so $core is out of date. Get a new one as README.md says, or run: hd44780-hdl sync"
        } else {
            warn "The edit in panel.txt is not used: $core has other text, and is built as it stands. See README.md."
        }
    }

    proc run {} {
        variable folder
        set tool [expr {[info exists ::env(HD44780_HDL)] ? $::env(HD44780_HDL) : "hd44780-hdl"}]
        if {[auto_execok $tool] eq ""} {
            check_hardware
            if {[file exists [file join $folder panel.txt]]} check_text
        } elseif {![catch {exec $tool sync $folder} said]} {
            puts -nonewline [expr {$said eq "" ? "" : "$said\n"}]
        } elseif {$::errorCode eq "NONE"} {
            # It succeeded, with a warning.
            warn $said
        } else {
            error $said
        }
    }

    run
}
