# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The mistakes that every user makes, for `render` on the host and `load` in the guest.

# each_bad_scene FUNCTION: writes bad.ini, and calls FUNCTION NAME REGEX, for each.
each_bad_scene() {
	local name text message

	cp "$TOP/userspace-tools/examples/showcase/balloon.png" .
	while IFS='|' read -r -u 3 name text message; do
		printf '[palette]\n1 = #123456\n%b\n' "$text" >bad.ini
		"$1" "$name" "^vcrtc: bad\\.ini:$message"
	done 3<<-'END'
	an unknown key|[source1]\npich = 4|4: .*source1.pich.*nearest is 'source1.pitch'
	a block with no such source|[lattice]\nblocks = 16|4: lattice.blocks: '16'.* 0 to 15
	a block left without a source|[lattice]\nrows = 9\nblocks = 1|5: lattice.blocks: .*takes 2
	cuts out of order|[lattice]\nrows = 20 10\nblocks = 1 1 1|4: lattice.rows: .*21 to 767
	an image past the end|[source1]\nstart = 0x3ffff00\nimage = balloon.png|5: source1.image: .*0 to
	a screen past the end|[source1]\nstart = 0x3ffff00\n[lattice]\nblocks = 1|4: source1.*67108863
	parts that exceed the total|[timing]\nmode = 640x480\nhc = 700|5: timing.hc: .*at least 784
	a missing image|[source1]\nimage = none.png|4: source1.image: none.png: No such file
	a mix that the bus lacks|[bus]\naccess=single\n[window1]\nwidth=9\nheight=9\nmix=or|[48]: .*bus
	END
}
