#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Runs the manual's examples: each page's "code-block:: sh" blocks, in order, as one script.
# time-limit: 600

# shellcheck source=userspace-tools/tests/tap.sh
. "$TOP/userspace-tools/tests/tap.sh"

# A block's indentation is its first line's, and goes, so that here-documents end.
examples_of() {
	awk '/^ *\.\. code-block:: sh$/ { inside = 1; indent = 0; next }
		inside && /[^ ]/ {
			match($0, /^ */)
			indent = indent ? indent : RLENGTH
			inside = RLENGTH >= indent
		}
		inside { print substr($0, indent + 1) }' "$1"
}

run_page() {
	mkdir "$1" && cd "$1" && ln -s "$TOP/userspace-tools" "$TOP/userspace-tools/examples" . &&
		vcrtc reset && bash -exo pipefail "../$1.sh" 2>&1 </dev/null | tr -d '\0' | tail -n 20
	return "${PIPESTATUS[0]}"
}

for page in "$TOP"/Documentation/*.rst; do
	grep -q 'code-block:: sh$' "$page" || continue
	name=${page##*/}
	examples_of "$page" >"$name.sh"
	check "the examples of $name run" run_page "$name"
done
check "the tour is among them" grep -q 'vcrtc render' tour.rst.sh
done_testing
