#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In the guest: run each command that the host leaves in $SHARED/request. The reply is its output.

exec {silence}<> <(:)
while :; do
	until [ -e "$SHARED/request" ]; do
		read -r -t 0.3 -u "$silence"
	done
	request=$(<"$SHARED/request")
	rm "$SHARED/request"
	eval "$request" >"$SHARED/output" 2>&1 </dev/null
	mv "$SHARED/output" "$SHARED/reply"
done
