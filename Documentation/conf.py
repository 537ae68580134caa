# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings for the manual. `make docs` gives the version."""

project = "vcrtc"
html_title = "The vcrtc manual"
html_show_copyright = False
html_theme_options = {"page_width": "1100px"}
highlight_language = "none"
primary_domain = "c"
