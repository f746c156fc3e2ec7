"""Draws each Graphviz source of docs/images as the SVG beside it.

usage: diagrams.py [--check]

An SVG ends with a digest of its source and of itself. That shows a change to either one, without
Graphviz, whose layout differs from one version to the next.
"""

import hashlib
import subprocess
import sys
from pathlib import Path

IMAGES = Path(__file__).resolve().parent / "images"

# What a source does not say for itself. The white ground keeps it legible on a dark page.
STYLE = """
    graph [bgcolor=white, pad=0.25, fontname="Arial,sans-serif", fontsize=14]
    node [shape=box, style="rounded,filled", fillcolor="#e8f0fc", color="#2a6bd4", penwidth=1.5,
          margin="0.2,0.12", fontname="Arial,sans-serif", fontsize=15]
    edge [color="#4a5565", penwidth=1.3, fontname="Arial,sans-serif", fontsize=14]
"""


def styled(source: Path) -> str:
    return source.read_text(encoding="utf-8").replace("{", "{" + STYLE, 1)


def stamp(source: Path, drawing: str) -> str:
    content = styled(source) + drawing
    return f"<!-- Drawn by ./run docs: {hashlib.sha256(content.encode()).hexdigest()[:16]} -->\n"


def is_current(source: Path) -> bool:
    picture = source.with_suffix(".svg")
    if not picture.exists():
        return False
    drawing, end, rest = picture.read_text(encoding="utf-8").rpartition("</svg>\n")
    return rest == stamp(source, drawing + end)


def draw(source: Path) -> None:
    drawing = subprocess.check_output(["dot", "-Tsvg"], input=styled(source), encoding="utf-8")
    drawing = drawing.replace('pt"', 'px"', 2)  # the size, so that its text matches a page's
    source.with_suffix(".svg").write_text(drawing + stamp(source, drawing), encoding="utf-8")


def main() -> None:
    if sys.argv[1:] not in ([], ["--check"]):
        sys.exit(__doc__)
    outdated = [source for source in sorted(IMAGES.glob("*.dot")) if not is_current(source)]
    if outdated and sys.argv[1:]:
        names = ", ".join(source.name for source in outdated)
        sys.exit(f"error: the SVG differs from {names}; ./run docs draws it again")
    for source in outdated:
        draw(source)
        print(f"Drew {source.with_suffix('.svg')}; commit it with its source.")


if __name__ == "__main__":
    main()
