# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx directives that turn the kernel-doc comments of headers into reference pages.

``.. kernel-doc:: HEADER`` documents one header. ``.. kernel-doc-tree:: FOLDER`` documents every
header under a folder, in a section for each subfolder. Paths count from the top of the checkout.

The kernel's own script reads the comments; the setting kernel_doc_script names it. Whatever the
script complains of becomes a Sphinx warning. It prints no values, so this module adds the
definition of each enum and macro.
"""

import re
import subprocess
import textwrap
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import Iterator

import sphinx
from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.errors import ConfigError
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective, switch_source_input
from sphinx.util.nodes import nested_parse_with_titles

TOP = Path(__file__).resolve().parent.parent
DECLARATION = re.compile(r"\.\. c:(\w+):: (?:.*?(\w+) \(.*|(\w+))$")
DOC_LABEL = re.compile(r"\.\. _.*:$")
LINE_MARK = ".. LINENO "

logger = logging.getLogger(__name__)


def has_kernel_doc(header: Path) -> bool:
    return re.search(r"^/\*\*\s*$", header.read_text("utf-8"), re.M) is not None


def run_script(script: str, header: Path) -> list[str]:
    """Return the script's output for a header, and pass its complaints on as warnings."""
    result = subprocess.run(
        [script, "-rst", "-Wall", "-enable-lineno", "-sphinx-version", sphinx.__version__,
         str(header.relative_to(TOP))],
        cwd=TOP, capture_output=True, encoding="utf-8")
    if result.stderr or result.returncode:
        logger.warning("kernel-doc: %s", result.stderr.strip() or f"failed on {header}")
    return [line.rstrip() for line in result.stdout.splitlines()]


def split_entries(lines: list[str]) -> Iterator[tuple[list[str], int]]:
    """Yield the lines of each declaration and DOC: block, and where its comment starts."""
    starts = [i for i, line in enumerate(lines) if DECLARATION.match(line) or DOC_LABEL.match(line)]
    for start, end in zip(starts, starts[1:] + [len(lines)]):
        entry = lines[start:end]
        numbers = (int(line.split()[-1]) for line in entry if line.startswith(LINE_MARK))
        yield [line for line in entry if not line.startswith(LINE_MARK)], next(numbers, 1)


def indent(lines: list[str]) -> list[str]:
    """Shift lines so that they are the content of a directive."""
    return textwrap.indent(textwrap.dedent("\n".join(lines)), "   ").splitlines() + [""]


def code_block(code: str) -> list[str]:
    return [".. code-block:: c", "", *indent(code.expandtabs().splitlines())]


def definition(kind: str, name: str, source: str) -> list[str]:
    """Quote an enum or a macro from the header's source. Other kinds give no lines."""
    patterns = {"enum": rf"^enum {name} \{{(?s:.*?)\}};",
                "macro": rf"^#define {name}\b(?:.*\\\n)*.*"}
    match = re.search(patterns[kind], source, re.M) if kind in patterns else None
    return code_block(match[0]) if match else []


def nest(entry: list[str], quoted: list[str]) -> list[str]:
    """Put an entry's summary, its definition and its other text inside its declaration."""
    # The script repeats a macro's name at the margin. The summary is the first indented text.
    start = next((i for i, line in enumerate(entry) if line.startswith(" ")), len(entry))
    end = next((i for i in range(start, len(entry)) if not entry[i]), len(entry))
    return [entry[0], "", *indent(entry[start:end]), *indent(quoted), *indent(entry[end:])]


def other_macros(source: str, documented: set[str]) -> list[str]:
    """Quote the macros that have a value and no kernel-doc, each with the comment above it."""
    macros = re.finditer(r"^(?:/\* .*\*/\n)?#define (\w+)[ \t(](?:.*\\\n)*.*", source, re.M)
    code = "\n\n".join(macro[0] for macro in macros if macro[1] not in documented)
    return [".. rubric:: Macros", "", *code_block(code)] if code else []


class KernelDoc(SphinxDirective):
    """The reference for one header. Macros that lack kernel-doc are listed at its end."""

    required_arguments = 1
    lists_other_macros = True

    def run(self) -> list[nodes.Node]:
        return self.document(TOP / self.arguments[0])

    def document(self, header: Path) -> list[nodes.Node]:
        if not self.config.kernel_doc_script:
            raise ConfigError("kernel_doc_script is not set: build the manual with `make docs`")
        self.env.note_dependency(str(header))
        source = header.read_text("utf-8")
        declared: set[str] = self.env.temp_data.setdefault("kernel_doc_declared", set())

        result: list[nodes.Node] = []
        for entry, number in split_entries(run_script(self.config.kernel_doc_script, header)):
            match = DECLARATION.match(entry[0])
            if match:
                name = match[2] or match[3]
                entry = nest(entry, definition(match[1], name, source))
                if name in declared:
                    # C lets a structure and a function share a name, and Sphinx does not.
                    scope = f"@{self.env.new_serialno('kernel_doc')}"
                    entry = [f".. c:namespace-push:: {scope}", "", *entry, ".. c:namespace-pop::"]
                declared.add(name)
            else:
                # Drop the label of a DOC: block, since two headers may use the same title.
                entry = entry[1:]
            result += self.parse(entry, header, number)
        if self.lists_other_macros:
            result += self.parse(other_macros(source, declared), header, 1)
        return result

    def parse(self, lines: list[str], header: Path, number: int) -> list[nodes.Node]:
        """Parse reStructuredText, so that any warning names that line of the header."""
        content = StringList(lines, items=[(str(header), number - 1)] * len(lines))
        parent = nodes.section()
        with switch_source_input(self.state, content):
            nested_parse_with_titles(self.state, content, parent)
        return list(parent.children)


class KernelDocTree(KernelDoc):
    """The reference for each header under a folder that has any kernel-doc."""

    lists_other_macros = False

    def run(self) -> list[nodes.Node]:
        headers = sorted(filter(has_kernel_doc, (TOP / self.arguments[0]).rglob("*.h")),
                         key=self.order)
        sections: list[nodes.Node] = []
        for folder, members in groupby(headers, attrgetter("parent")):
            section = self.section(f"{folder.relative_to(TOP)}/", folder)
            for header in members:
                subsection = self.section(header.name, header)
                subsection.extend(self.document(header))
                section.append(subsection)
            sections.append(section)
        return sections

    @staticmethod
    def order(header: Path) -> tuple[Path, bool, str]:
        """Sort by folder. Headers with a DOC: block come first, since they define the terms."""
        return header.parent, " * DOC:" not in header.read_text("utf-8"), header.name

    @staticmethod
    def section(title: str, path: Path) -> nodes.section:
        anchor = re.sub(r"\W", "-", str(path.relative_to(TOP)))
        section = nodes.section(ids=[anchor])
        section.append(nodes.title(text=title))
        return section


def setup(app: Sphinx) -> None:
    app.add_config_value("kernel_doc_script", "", "env")
    app.add_directive("kernel-doc", KernelDoc)
    app.add_directive("kernel-doc-tree", KernelDocTree)
