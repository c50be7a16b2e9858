#!/bin/sh
# Installs whichever of the named tools are missing, with apt or Homebrew.
# Usage: synth/setup.sh yosys nextpnr-ice40 ...
set -eu
PATH=$PATH:/usr/sbin:/usr/local/sbin:/opt/homebrew/sbin

# As the binary does, accept a tool's variable or its YoWASP name, unless the tests will call it by name.
present() {
    command -v "$1" >/dev/null && return 0
    # This one is a library.
    [ "$1" != simavrparts ] || { pkg-config --exists simavr simavrparts 2>/dev/null; return; }
    [ -z "${BY_NAME:-}" ] || return 1
    [ -n "$(printenv "$(echo "$1" | tr 'a-z-' 'A-Z_')")" ] || command -v "yowasp-$1" >/dev/null
}

apt_package() {
    case $1 in
        icepack) echo fpga-icestorm ;;
        icebox_vlog) echo fpga-icestorm fpga-icestorm-chipdb python3 ;;
        LCDd) echo lcdproc ;;
        c++) echo g++ ;;
        tclsh) echo tcl ;;
        node) echo nodejs ;;
        rsvg-convert) echo librsvg2-bin ;;
        simavrparts) echo libsimavr-dev libsimavrparts1 libelf-dev ;;
        riscv64-unknown-elf-gcc) echo gcc-riscv64-unknown-elf ;;
        *) echo "$1" ;;
    esac
}

# Nothing, for a tool that Homebrew does not have: one unknown name would stop a whole `brew install`.
# Its RISC-V compiler goes by another name than the tests call.
brew_package() {
    case $1 in
        icepack | icebox_vlog) echo icestorm ;;
        iverilog) echo icarus-verilog ;;
        LCDd) echo lcdproc ;;
        c++) echo gcc ;;
        tclsh) echo tcl-tk ;;
        npm) echo node ;;
        python3) echo python ;;
        pkg-config) echo pkgconf ;;
        rsvg-convert) echo librsvg ;;
        yosys | nextpnr-ice40 | verilator | z3 | sigrok-cli | node | shellcheck | git) echo "$1" ;;
    esac
}

missing=
for tool in "$@"; do
    present "$tool" || missing="$missing $tool"
done
[ -n "$missing" ] || exit 0

packages() {
    for tool in $missing; do "$1" "$tool"; done | tr ' ' '\n' | sort -u | xargs
}

if command -v apt-get >/dev/null; then
    sudo=$([ "$(id -u)" = 0 ] || echo sudo)
    echo "Missing:$missing. Installing with ${sudo:+sudo }apt-get: $(packages apt_package)"
    $sudo apt-get update -qq || echo "apt-get update failed; trying with the package lists as they are."
    # shellcheck disable=SC2046
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(packages apt_package) >/dev/null
elif command -v brew >/dev/null; then
    formulae=$(packages brew_package)
    if [ -n "$formulae" ]; then
        echo "Missing:$missing. Installing with Homebrew: $formulae"
        # shellcheck disable=SC2086
        brew install $formulae
    fi
    lacking=
    for tool in $missing; do
        [ -n "$(brew_package "$tool")" ] || lacking="$lacking $tool"
    done
    if [ -n "$lacking" ]; then
        echo "Homebrew does not have:$lacking. The tests need Debian or Ubuntu; plain 'make' works without these." >&2
        exit 1
    fi
else
    echo "Missing:$missing. There is neither apt nor Homebrew here; install them another way, then try again." >&2
    exit 1
fi
