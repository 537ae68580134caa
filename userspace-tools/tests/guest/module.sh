#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The module's parameters, a 32-bit client, its tracepoints, and the plan in debugfs.

# shellcheck source=userspace-tools/tests/tap.sh
. "$TOP/userspace-tools/tests/tap.sh"

check_equal "a 32-bit client works" \
	"32 bits, 67108864 bytes, 1024x768, pan -5, 1 drawn, ff111111 ff222222 ff333333" "$(client32)"

"$VCRTC" set lattice.columns=100 'lattice.blocks=1 2' source2.pan_x=0 source2.pan_y=7 \
	window1.source=1 window1.x=90 window1.y=10 window1.width=20 window1.height=758 \
	window1.mix=xor
check_equal "debugfs shows the plan" "1024x768, 2 bands, 5 spans
rasters 0-9
  dots 0-99: the base screen, source1, replace, dot 0, row 0, step 1
  dots 100-1023: the base screen, source2, replace, dot 100, row 7, step 1
rasters 10-767
  dots 0-99: the base screen, source1, replace, dot 0, row 10, step 1
  dots 100-1023: the base screen, source2, replace, dot 100, row 17, step 1
  dots 90-109: window1, source1, xor, dot 0, row 0, step 1" "$(</sys/kernel/debug/dri/0/plan)"

tracing=/sys/kernel/tracing
echo 1 >$tracing/events/vcrtc/enable
"$VCRTC" set window1.x=91
"$VCRTC" capture picture.ppm
echo 0 >$tracing/events/vcrtc/enable
events=$(<$tracing/trace)
check_match "a vblank is traced" 'vcrtc_vblank: device=0 frame=[1-9][0-9]* time_ns=[1-9]' "$events"
check_match "a latch is traced" 'vcrtc_latch: device=0 frame=[0-9]+ state=registers' "$events"
check_match "a composition is traced" 'vcrtc_compose: device=0 .* size=1024x768 took_ns=[1-9]' "$events"

exec 3</dev/vcrtc0
check_fails "an open node keeps the module" 1 'in use' rmmod vcrtc
exec 3<&-

rmmod vcrtc
dmesg --clear
expect-kernel-message '^vcrtc: (devices|heads|memory_mb|mode)='
for bad in 'devices=9 0 to 8' 'heads=9 1 to 8' 'heads=0 1 to 8' \
	'memory_mb=1025 1 to 1024' 'mode=9000x10@60 8192' 'mode=64x48@1001 1000'; do
	check_fails "${bad%% *} is refused" 1 'Invalid' insmod "$VCRTC_MODULE" "${bad%% *}"
	check_match "the log says what it takes" "vcrtc: ${bad%% *}.*${bad#* }" "$(dmesg --read-clear)"
done

check "the parameters are taken" vcrtc-reload heads=2 memory_mb=3 mode=376x240@50
for head in 0 1; do
	json=$("$VCRTC" --device $head info --json)
	check_match "info names head $head" "\"head\": $head\\b" "$json"
	check_match "and its connector" "\"connector\": \"Virtual-$((head + 1))\"" "$json"
done
"$VCRTC" set timing.mode=640x480@60
"$VCRTC" reset
check_equal "mode is the timing after reset" 376 "$("$VCRTC" get timing.hbw)"
check_fails "memory_mb is the memory's size" 1 '0 to 3145727' "$VCRTC" set source1.start=3145728

vcrtc-reload memory_mb=1 'mode="10.5 64 66 70 80 48 49 50 200 +hsync"'
check_equal "mode may be a modeline" "10500 10 positive" \
	"$("$VCRTC" get timing.clock timing.hbs timing.hsync | xargs)"
done_testing
