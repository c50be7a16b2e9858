# Keeps hd44780_panel.v up with panel.txt. Vivado runs this before it builds.

# The number in the core's header. Dates would not do, since copying a folder changes them.
proc template_checksum {path} {
    set file [open $path]
    fconfigure $file -translation binary
    set bytes [read $file]
    close $file
    set text [encoding convertfrom [expr {[string range $bytes 0 1] eq "\xff\xfe" ? "unicode" : "utf-8"}] $bytes]
    set lines {}
    foreach line [split [string map {\ufeff {} \\n \n \r\n \n \r \n} $text] \n] {
        lappend lines [string trimright $line]
    }
    set sum 0
    foreach letter [split [string trimright [join $lines \n]] {}] {
        set sum [expr {(wide($sum) * 127 + [scan $letter %c]) % 16777213}]
    }
    return $sum
}

proc update_core {folder} {
    set file [open [file join $folder hd44780_panel.v]]
    set header [read $file 400]
    close $file
    if {[string first "(checksum [template_checksum [file join $folder panel.txt]])" $header] >= 0} {
        return
    }
    set tool [expr {[info exists ::env(HD44780_HDL)] ? $::env(HD44780_HDL) : "hd44780-hdl"}]
    set options {verilog --geometry 16x2 --bus 4 --timing safe --panel-file panel.txt --refresh 100ms --clock any --top top.v -o hd44780_panel.v}
    if {[auto_execok $tool] eq ""} {
        error "panel.txt has changed, so hd44780_panel.v is out of date. Get a new one as README.md says, or run: hd44780-hdl $options"
    }
    set before [pwd]
    cd $folder
    set failed [catch {eval exec [list $tool] $options 2>@1} said]
    cd $before
    if {$failed} {
        error $said
    }
    puts "panel.txt has changed, so hd44780_panel.v was generated again. $said"
}

update_core [file dirname [file normalize [info script]]]
