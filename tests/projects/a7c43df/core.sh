#!/bin/sh
# Run by make before each build. core.tcl does the same for a vendor's tool.
# With hd44780-hdl installed, `hd44780-hdl sync` does the work. Without it, the core is built as it stands.
cd "$(dirname "$0")" || exit
tool=${HD44780_HDL:-hd44780-hdl}
if command -v "$tool" >/dev/null; then exec "$tool" sync; fi

export LC_ALL=C
core=hd44780_panel.v
stop() { echo "$1" >&2; exit 1; }
# A file's bytes, less its byte-order mark, the zeros of UTF-16, and its kind of line end. A missing file is empty.
contents() {
    [ ! -f "$1" ] || tr -d '\000' <"$1" |
        awk 'NR == 1 { sub(/^(\357\273\277|\377\376|\376\377)/, "") } { sub(/\r$/, ""); gsub(/\r/, "\n"); print }'
}
# What the core's header gives for the setting $1, or else $2.
setting() { contents $core | sed -nE "s,^(//|--)   $1 +([^ :]+( MHz)?).*,\2,p" | grep . || echo "$2"; }
must_be() {
    wanted=$(contents project.txt | awk -v what="$1" 'tolower($1) == what { print tolower($2) }')
    [ "$2" = "$wanted" ] || wrong="${wrong:+$wrong; }its $1 is $2, not ${wanted:-in project.txt}"
}

wrong=
must_be clock "$(setting clock unknown)"
must_be bus "$(setting bus unknown)"
must_be size "$(setting geometry unknown)"
must_be chip "$(setting chip hd44780)"
must_be link "$(setting backpack "$(setting 'busy flag' | grep polled || echo parallel)")"
[ -z "$wrong" ] || stop "$core is not for this project: $wrong. Get another as README.md says."

# The core's header has its text's checksum in each encoding. panel.sum has those from when panel.txt last agreed.
[ -f panel.txt ] || exit 0
text=$(contents panel.txt | awk '{ gsub(/\\n/, "\n"); print }' | sed 's/[[:blank:]]*$//')
sum=$(printf %s "$text" | od -An -v -tu1 | awk '{ for (i = 1; i <= NF; i++) sum = (sum * 127 + $i) % 16777213 } END { print sum + 0 }')
own=$(contents $core | grep -m 1 'Template (checksum' | grep -oE '[0-9]+' | xargs)
last=$(contents panel.sum | xargs)
if echo "$own" | grep -qw "$sum"; then
    echo "$own" >panel.sum
elif echo "$last" | grep -qw "$sum"; then
    echo "$core is built as it stands; panel.txt has not changed, and may have older text."
elif [ "${own%% *}" = "${last%% *}" ]; then
    stop "panel.txt has changed, so $core is out of date. Get a new one as README.md says, or run: hd44780-hdl sync"
else
    echo "WARNING: The edit in panel.txt is not used: $core has other text, and is built as it stands. See README.md." >&2
fi
