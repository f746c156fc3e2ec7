"""Builds the manual and the reference into FOLDER/html, a site that needs no network.

usage: build_site.py FOLDER
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1]
HEADERS = ["include", "hal/conformance/include", "hal/drivers/include", "hal/stm32f4/include"]

# Where Debian puts doxygen-awesome-css and libjs-mathjax, which is MathJax 2.
THEME = Path(os.environ.get("UNICYCLE_DOXYGEN_THEME", "/usr/share/doxygen-awesome-css"))
MATHJAX = Path(os.environ.get("UNICYCLE_MATHJAX", "/usr/share/javascript/mathjax"))
STYLE_SHEETS = [THEME / "doxygen-awesome.css", THEME / "doxygen-awesome-sidebar-only.css",
                SOURCE / "docs/site.css"]

# Enough to turn TeX into SVG: a twentieth of the whole.
MATHJAX_PARTS = ["MathJax.js", "extensions/**/*.js", "jax/element/**/*.js", "jax/input/TeX/*.js",
                 "jax/output/SVG/*.js", "jax/output/SVG/autoload/*.js",
                 "jax/output/SVG/fonts/TeX/**/*.js"]


def pages_in_order() -> list[str]:
    """The order is that of the table under the README's heading "Manual"."""
    readme = (SOURCE / "README.md").read_text(encoding="utf-8")
    section = readme.partition("\n## Manual\n")[2].partition("\n## ")[0]
    listed = list(dict.fromkeys(re.findall(r"\((docs/[\w-]+\.md)", section)))
    unlisted = {f"docs/{page.name}" for page in SOURCE.glob("docs/*.md")} - set(listed)
    if unlisted:
        sys.exit(f"error: the table of the manual in README.md lacks {', '.join(sorted(unlisted))}")
    return listed


def run_doxygen(folder: Path) -> int:
    settings = f"""@INCLUDE = docs/Doxyfile
        OUTPUT_DIRECTORY = "{folder}"
        INPUT = README.md {" ".join(pages_in_order() + HEADERS)}
        HTML_EXTRA_STYLESHEET = {" ".join(f'"{sheet}"' for sheet in STYLE_SHEETS)}
        """
    return subprocess.run(["doxygen", "-"], input=settings, encoding="utf-8", cwd=SOURCE,
                          check=False).returncode


def copy(origin: Path, patterns: list[str], destination: Path) -> None:
    for pattern in patterns:
        for file in origin.glob(pattern):
            target = destination / file.relative_to(origin)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for needed, variable in [(STYLE_SHEETS[0], "UNICYCLE_DOXYGEN_THEME"),
                             (MATHJAX / "MathJax.js", "UNICYCLE_MATHJAX")]:
        if not needed.exists():
            sys.exit(f"error: {needed} is missing; install it, or set {variable} to its folder")
    folder = Path(sys.argv[1]).resolve()
    copy(SOURCE / "docs/images", ["*.svg", "*.png", "*.gif"], folder / "html/images")
    copy(MATHJAX, MATHJAX_PARTS, folder / "html/mathjax")
    sys.exit(run_doxygen(folder))


if __name__ == "__main__":
    main()
