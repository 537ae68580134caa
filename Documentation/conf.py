# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings for the manual. `make docs` gives the version and kernel_doc_script."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent))

project = "vcrtc"
extensions = ["kernel_doc"]
html_title = "The vcrtc manual"
html_show_copyright = False
html_theme_options = {"page_width": "1100px"}
highlight_language = "none"
primary_domain = "c"

# The kernel's annotations, which Sphinx would otherwise take for part of a type
c_id_attributes = ["__always_inline", "__exit", "__force", "__init", "__iomem", "__maybe_unused",
                   "__must_check", "__percpu", "__rcu", "__user", "noinline"]
# The sidebar lists sections, and not each function of the references.
toc_object_entries = False
