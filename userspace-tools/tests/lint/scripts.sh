#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
. "$TOP/userspace-tools/tests/tap.sh"

cd "$TOP" || exit
# on LANGUAGE COMMAND...
on() {
	userspace-tools/tests/lint/files "$1" | xargs -r -d '\n' "${@:2}"
}

# The system's Python is the one that has Debian's flake8 and mypy.
check shellcheck on shell shellcheck --external-sources --format=gcc
check flake8 on python /usr/bin/python3 -m flake8 --max-line-length=100
check mypy on python env MYPYPATH=userspace-tools/guest:userspace-tools/tests/runner \
	/usr/bin/python3 -m mypy --strict --cache-dir=build/lint/mypy
done_testing
