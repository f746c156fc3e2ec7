"""Prints a Markdown page for Doxygen, which does not know a git host's links to headings.

Each heading gets a label, and each link to a page or a heading becomes a reference to one, so a
broken link is a Doxygen warning.
"""

import re
import sys
from pathlib import Path

LINK = re.compile(r"(?<!!)\[([^\]]+)\]\((?!\w+:)([^)#]*)#?([^)]*)\)")
HEADING = re.compile(r"^(#+) (.+)$", re.M)
CODE_BLOCK = re.compile(r"(^ *```.*?^ *```$)", re.M | re.S)


def label(page: Path, heading: str = "") -> str:
    words = re.sub(r"[^\w\s-]", "", f"manual {page.stem} {heading}".lower())
    return re.sub(r"[\s-]+", "_", words.strip())


def convert_prose(page: Path, text: str) -> str:
    def heading(match: re.Match[str]) -> str:
        marks, title = match[1], match[2].replace("`", "")
        if marks == "#" and page.name == "README.md":
            return f"# {title} {{#mainpage}}"
        return f"{marks} {title} {{#{label(page, title if marks != '#' else '')}}}"

    def link(match: re.Match[str]) -> str:
        words, path, anchor = match.groups()
        target = page.parent / path if path else page
        if not target.exists():
            return f"@ref {label(target)}"
        if target.suffix != ".md":  # the site does not hold the checkout's other files
            return words
        name = "index" if target.name == "README.md" and not anchor else label(target, anchor)
        return f"[{words.replace('`', '')}](@ref {name})"

    return LINK.sub(link, HEADING.sub(heading, text))


def main() -> None:
    page = Path(sys.argv[1])
    parts = CODE_BLOCK.split(page.read_text(encoding="utf-8"))
    parts[::2] = [convert_prose(page, prose) for prose in parts[::2]]
    sys.stdout.buffer.write("".join(parts).encode())


if __name__ == "__main__":
    main()
