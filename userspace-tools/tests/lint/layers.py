#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""layers.py FILE...: print each include that points up the layers, and fail if there is one.

It runs in the top folder. Documentation/architecture.rst explains the layers.
"""

import os
import re
import sys
from collections.abc import Iterator

# The folders that the compiler searches, after that of the including file
SEARCH = ["driver", "uapi", "userspace-tools/lib", "userspace-tools/lib/shim"]

UAPI = ["uapi/"]
CHIP = ["driver/chip/"] + UAPI
MONITOR = ["driver/monitor/"] + CHIP
DESCRIPTION = ["driver/description/"] + MONITOR
HEAD = ["driver/head/", "driver/compat.h"] + MONITOR
LIB = ["userspace-tools/lib/", "driver/tools/asm/"] + DESCRIPTION

# What a file may include, by the first prefix that its path has. Tests are in no layer.
ALLOWED: dict[str, list[str]] = {
    "uapi/": UAPI,
    "driver/chip/env.h": CHIP + ["userspace-tools/lib/shim/"],
    "driver/chip/": CHIP,
    "driver/monitor/": MONITOR,
    "driver/description/": DESCRIPTION,
    "driver/tools/": ["driver/tools/"] + CHIP,
    "driver/compat.h": [],
    "driver/head/": HEAD,
    "driver/control/": ["driver/control/"] + HEAD,
    "driver/kms/": ["driver/kms/"] + HEAD + DESCRIPTION,
    "driver/configfs/": ["driver/configfs/", "driver/card.h"] + DESCRIPTION,
    "driver/tests/": ["driver/"] + UAPI,
    "driver/": ["driver/card.h", "driver/kms/kms.h", "driver/control/node.h"] + HEAD + DESCRIPTION,
    "userspace-tools/lib/": LIB,
    "userspace-tools/cli/": ["userspace-tools/cli/"] + LIB,
}

# Only these may use the kernel's DRM headers.
KNOWS_DRM = ("driver/kms/", "driver/tests/")

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def resolve(source: str, name: str) -> str | None:
    """The project's file that an include names, or None for a header from elsewhere."""
    for folder in [os.path.dirname(source)] + SEARCH:
        path = os.path.normpath(os.path.join(folder, name))
        if os.path.isfile(path):
            return path
    return None


def complaints(source: str) -> Iterator[str]:
    layer = next((prefix for prefix in ALLOWED if source.startswith(prefix)), None)
    if layer is None:
        return
    with open(source, encoding="utf-8") as lines:
        for number, line in enumerate(lines, 1):
            include = INCLUDE.match(line)
            if not include:
                continue
            name = include[1]
            target = resolve(source, name)
            if target and not target.startswith(tuple(ALLOWED[layer])):
                yield f"{source}:{number}: {layer} must not include {target}"
            if name.startswith("drm/") and not source.startswith(KNOWS_DRM):
                yield f"{source}:{number}: only driver/kms/ may include <{name}>"


def main() -> int:
    found = [complaint for source in sys.argv[1:] for complaint in complaints(source)]
    for complaint in found:
        print(complaint, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
