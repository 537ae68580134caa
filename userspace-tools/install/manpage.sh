#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# manpage.sh VCRTC: print vcrtc(1), made from the command's own help.
set -euo pipefail

vcrtc=$1

escape() {
	sed 's/\\/\\e/g; s/-/\\-/g; s/'\''/\\(aq/g; s/^\./\\\&./'
}

# Help is prose at the margin, which is filled, and indented tables, which are kept as they are.
paragraphs() {
	escape | awk '
		{ kind = !NF ? "" : /^ / ? "table" : "prose" }
		kind != last && last == "table" { print ".EE" }
		kind != last && kind == "prose" { print ".PP" }
		kind != last && kind == "table" { print ".EX" }
		NF { print }
		{ last = kind }
		END { if (last == "table") print ".EE" }'
}

# section HEADING: the lines below it in the general help
section() {
	"$vcrtc" --help | sed -n "/^$1:/,/^\$/s/^  //p"
}

cat <<END
.TH VCRTC 1 $(date -u -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}" +%F) "$("$vcrtc" --version)"
.SH NAME
vcrtc \\- program the vcrtc display controller, and read its picture
.SH SYNOPSIS
$("$vcrtc" --help | sed -n 's/^Usage: //p' | escape)
.SH DESCRIPTION
vcrtc is a display controller that exists only as a kernel module. This command creates
cards, sets their registers, loads scenes and microcode, draws in their memory and captures what they show.
A scene is an INI file whose section and key make a register's name.
.SH OPTIONS
$(section Options | escape | sed 's/^\(.*[^ ]\)   *\(.*\)/.TP\n\\fB\1\\fR\n\2/')
.SH COMMANDS
END
section Commands | while read -r name _; do
	help=$("$vcrtc" "$name" --help)
	printf '.SS "%s"\n' "$(sed -n '1s/^Usage: vcrtc //p' <<<"$help" | escape)"
	sed 1d <<<"$help" | paragraphs
done
cat <<END
.SH EXIT STATUS
$("$vcrtc" --help | sed -n 's/^Exit status: //p')
.SH FILES
.TP
.I /dev/vcrtcN
The control node of one head. Whoever may read it can capture the screen, and whoever
may write it can also draw over the screen. Only root and the group
.B vcrtc
may open it.
.TP
.I libexec/vcrtc/vcrtc\-serve
The program behind
.BR "vcrtc serve" ,
under the prefix that vcrtc was installed in.
.TP
.I /sys/kernel/config/vcrtc
The cards that were added at run time.
.TP
.I share/vcrtc/examples
Scenes, programs and the profiles of cards, under the prefix that vcrtc was installed in.
END
