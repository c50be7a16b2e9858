# Run before each build. It stops if @CORE@.@EXT@ is for other hardware than this project's.
?panel # It also keeps that core and panel.txt alike, whichever of them was changed.

namespace eval lcd_core {
    variable folder [file dirname [file normalize [info script]]]
    variable core @CORE@.@EXT@
    # What top.@EXT@, the pins and the bench are made for.
    variable hardware {@HARDWARE@}

    proc contents {name} {
        variable folder
        set file [open [file join $folder $name] rb]
        set bytes [read $file]
        close $file
        return $bytes
    }

    # The core as ASCII, even if an editor has saved it as UTF-16 or with other line ends.
    proc core_text {} {
        variable core
        return [string map {\r\n \n \r \n} [string map {\0 {}} [contents $core]]]
    }

    proc check_hardware {} {
        variable core
        variable hardware
        set text [core_text]
        array set found {bus unknown size unknown chip hd44780 link parallel}
        foreach {what label} {bus bus size geometry chip chip link backpack link {busy flag(?= +polled)}} {
            regexp -line "^(?://|--)   $label +(\\S+)" $text -> found($what)
        }
        set wrong {}
        foreach {what wanted} $hardware {
            if {$found($what) ne $wanted} {
                lappend wrong "its $what is $found($what), not $wanted"
            }
        }
        if {[llength $wrong]} {
            error "$core is not for this project: [join $wrong {; }]. Get another as README.md says."
        }
    }

?panel @PANEL_PROCEDURES@
?panel     keep_alike
?!panel     check_hardware
}
