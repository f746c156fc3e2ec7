"""Prints a Markdown page for Doxygen, which knows neither a git host's links nor its equations.

Each heading gets a label, and each link to a page or a heading becomes a reference to one, so a
broken link, or a missing picture, is a Doxygen warning.
"""

import html
import re
import sys
from pathlib import Path

LINK = re.compile(r"(?<!!)\[([^\]]+)\]\((?!\w+:)([^)#]*)#?([^)]*)\)")
HEADING = re.compile(r"^(#+) (.+)$", re.M)
CODE = re.compile(r"`[^`]+`")
PICTURE = re.compile(r"!\[([^\]]+)\]\(([^)]+)\)")

# Fenced blocks, and equations within a line. Nothing inside them is Markdown.
VERBATIM = re.compile(r"(^ *```.*?^ *```$|\$`[^`]+`\$)", re.M | re.S)
DISPLAYED_EQUATION = re.compile(r"( *)```math\n(.*)```", re.S)


def label(page: Path, heading: str = "") -> str:
    words = re.sub(r"[^\w\s-]", "", f"manual {page.stem} {heading}".lower())
    return re.sub(r"[\s-]+", "_", words.strip())


def convert_prose(page: Path, text: str) -> str:
    def heading(match: re.Match[str]) -> str:
        marks, title = match[1], match[2].replace("`", "")
        if page.name == "README.md":  # its sections would stand among the pages in the menu
            return f"# {title} {{#mainpage}}" if marks == "#" else match[0]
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

    def picture(match: re.Match[str]) -> str:
        """Doxygen's own markup for an SVG cannot shrink to the page."""
        file = page.parent / match[2]
        if not file.exists():
            return f"@ref {label(file)}"
        address = f"images/{file.name}"
        return (f'@htmlonly <a class="picture" href="{address}">'
                f'<img src="{address}" alt="{html.escape(match[1])}"/></a> @endhtmlonly')

    def code(match: re.Match[str]) -> str:
        """Between single backticks, Doxygen takes an apostrophe for the end of a quotation."""
        return f"`{match[0]}`" if "'" in match[0] else match[0]

    return CODE.sub(code, PICTURE.sub(picture, LINK.sub(link, HEADING.sub(heading, text))))


def convert_verbatim(text: str) -> str:
    if text.startswith("$"):
        return f"\\f${text[2:-2]}\\f$"
    equation = DISPLAYED_EQUATION.fullmatch(text)
    return f"{equation[1]}\\f[\n{equation[2]}\\f]" if equation else text


def main() -> None:
    page = Path(sys.argv[1])
    parts = VERBATIM.split(page.read_text(encoding="utf-8"))
    parts[::2] = [convert_prose(page, prose) for prose in parts[::2]]
    parts[1::2] = [convert_verbatim(text) for text in parts[1::2]]
    sys.stdout.buffer.write("".join(parts).encode())


if __name__ == "__main__":
    main()
