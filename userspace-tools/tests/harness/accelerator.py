#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""KVM is used only where it can run an ordinary kernel."""

import os
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.append(str(Path(__file__).resolve().parents[2] / "guest"))

from qemu import accelerator  # noqa: E402

# The machine, its node, its CPU's flags, $KVM, and the accelerator
CASES = [
    ("VT-x", "kvm", "fpu vmx sse2", "", "kvm"),
    ("AMD-V", "kvm", "fpu sse2 svm", "", "kvm"),
    ("a paravirtual KVM", "kvm", "fpu hypervisor svm_lock", "", "tcg"),
    ("no /dev/kvm", "absent", "fpu vmx", "", "tcg"),
    ("KVM=0", "kvm", "fpu vmx", "0", "tcg"),
]

Path("kvm").touch()
print(f"1..{len(CASES)}")
for number, (what, node, flags, setting, expected) in enumerate(CASES, 1):
    Path("cpuinfo").write_text(f"processor\t: 0\nflags\t\t: {flags}\n")
    os.environ["KVM"] = setting
    chosen = accelerator(Path(node), Path("cpuinfo"))[1].split(",")[0]
    print("ok" if chosen == expected else "not ok", number, f"- {what}: {chosen}")
