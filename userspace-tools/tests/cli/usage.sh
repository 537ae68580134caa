#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Help, wrong calls and their exit status, and the pages that the command makes.
. "$TOP/userspace-tools/tests/tap.sh"

check_match "--version" '^vcrtc [0-9]+\.[0-9]+\.[0-9]+$' "$("$VCRTC" --version)"

commands=$("$VCRTC" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
for command in info regs get set reset load save mode capture record view render draw stats \
	asm disasm trace create destroy serve wait expect; do
	check_match "--help lists $command" "^$command$" "$commands"
done
for command in $commands; do
	check_match "$command --help has an example" "^  .*vcrtc .*$command" \
		"$("$VCRTC" "$command" --help | sed -n '/^Example/,$p')"
	check_fails "$command refuses an unknown option" 2 'no option --bogus' \
		"$VCRTC" "$command" --bogus
done
check_equal "help COMMAND is COMMAND --help" "$("$VCRTC" set --help)" "$("$VCRTC" help set)"
check_equal "and so is COMMAND -h" "$("$VCRTC" set --help)" "$("$VCRTC" set -h)"

check_fails "no command" 2 '^Usage' "$VCRTC"
check_fails "a misspelt command" 2 "did you mean 'render'" "$VCRTC" rendre
check_fails "too few arguments" 2 '^Usage: vcrtc render' "$VCRTC" render a.ini
check_fails "too many" 2 "'b' is one argument too many" "$VCRTC" load a b
check_fails "a setting with no value" 2 'not NAME=VALUE' "$VCRTC" set source1.pan_x 8
check_fails "a device out of range" 2 'takes 0 to 127' "$VCRTC" --device 128 info
check_fails "a device after the command" 2 "not 'x'" "$VCRTC" info --device=x
check_fails "an option with no value" 2 'needs a value' "$VCRTC" info -d
check_fails "a picture of no known kind" 2 '\.png or \.ppm' "$VCRTC" capture a.jpg
check_fails "a video of no known kind" 2 '\.y4m' "$VCRTC" record a.avi
check_fails "a length that is no number" 2 "not '1,5'" "$VCRTC" record --seconds 1,5 a.y4m
check_fails "a scene with nowhere for its memory" 2 'needs a name' "$VCRTC" save -

while IFS='|' read -r message arguments; do
	# shellcheck disable=SC2086
	check_fails "$arguments" 2 "$message" "$VCRTC" $arguments </dev/null
done <<'END'
--frames takes 1 to|render --frames 0 a.ini a.y4m
not 'x'|render --frames x a.ini a.y4m
\.y4m|render --frames 2 a.ini a.avi
go together|render --draw a.draw a.ini a.png
go together|render --source 1 a.ini a.png
not '16'|render --draw a.draw --source 16 a.ini a.png
go together|trace --draw a.draw a.ini a.csv
--source is for --draw|trace --source 1 a.ini a.csv
--draw does not go with --steps|trace --steps --draw a.draw --source 1 a.ini
--frames takes 1 to|trace --frames 0 a.ini a.csv
--frames is for a VCD or a CSV|trace --frames 2 a.ini a.svg
--no-bus is for|trace --no-bus a.ini a.csv
for the bus in an SVG|trace --no-signals a.ini a.vcd
for the bus in an SVG|trace --no-signals --no-bus a.ini a.svg
for the bus in an SVG|trace --dot 8 a.ini a.csv
has every raster|trace --raster 1 a.ini a.csv
has every window|trace --window 2 a.ini a.csv
master, change or still|wait ever
--frames is for wait still|wait change --frames 2
--from is for wait change|wait still --from a.png
--timeout takes|wait master --timeout -1
--timeout takes|wait master --timeout nan
--region takes|wait still --region 1,2,3
--region takes|wait still --region 1,2,3,4,
--region takes|expect --region 0,0,0,4 a.png
--region takes|expect --region 8190,0,3,4 a.png
--tolerance takes 0 to 255|expect --tolerance 256 a.png
must end in \.png|expect --diff a.jpg a.png
takes HOST:PORT|serve --listen 5900
takes HOST:PORT|serve --listen 127.0.0.1:65536
takes HOST:PORT|serve --web ::1:5800
not encrypted|serve --listen 0.0.0.0:5900
not encrypted|serve --web [::]:5800
leaves none for the page|serve --listen localhost:99
does not go with|serve --no-web --novnc .
END
check_fails "a scene and a script from one pipe" 1 'cannot both be standard input' \
	"$VCRTC" render --draw - --source 1 - a.png </dev/null

check_fails "serve, built without its libraries, names them" 1 'libvncserver and libmicrohttpd' \
	"$VCRTC" serve
printf '%s\n' '#!/bin/sh' 'case $* in *vnc*) exit 1 ;; esac' 'exec pkg-config "$@"' >no-vnc
chmod +x no-vnc
check_equal "and make then links all but the server" "build/examples/scroll build/vcrtc" \
	"$(make -nB -C "$TOP" tools PKG_CONFIG="$PWD/no-vnc" |
		grep -oE -- '-o build/(vcrtc|examples)[^ ]*' | cut -c4- | sort | xargs)"

names=$("$VCRTC" regs --names)
for name in timing.mode source15.image window6.vww palette.255 microcode.display \
	bus.exact bus.width glyph.order connector.modes connector.link fault.late; do
	check_match "regs --names has $name" "^$name$" "$names"
done
check "the manual's registers are current" \
	diff "$TOP/Documentation/registers.rst" <("$VCRTC" regs --reference)
# shellcheck disable=SC2016
check_fails "output that is lost is a failure" 1 'No space left' \
	bash -c '"$0" regs --names >/dev/full' "$VCRTC"
for option in --help --version; do
	# shellcheck disable=SC2016
	check_fails "that of $option too" 1 'No space left' \
		bash -c '"$0" "$1" >/dev/full' "$VCRTC" "$option"
done
check_fails "-d=N before the command" 2 'takes 0 to 127' "$VCRTC" -d=128 info
for name in LIBDIR UDEVDIR; do
	check_fails "the installer refuses a relative $name" 1 "$name .* must start with /" \
		env DESTDIR="$PWD/stage/" PREFIX=/usr "$name=lib" \
		"$TOP/userspace-tools/install/install.sh" uninstall
done
done_testing
