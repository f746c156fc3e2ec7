"""The manual's site, opened from its files on a screen as narrow as a phone's."""

import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from chromium import PageTest
from harness import SOURCE, skip_file

if not (shutil.which("doxygen") and Path("/usr/share/doxygen-awesome-css").exists()
        and Path("/usr/share/javascript/mathjax").exists()):
    skip_file("the packages of ./run docs are not installed")

EQUATION = re.compile(r"```math|\$`[^`]+`\$")

INSPECT = """
const done = arguments[0];
MathJax.Hub.Register.StartupHook('End', () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const page = document.querySelector('#doc-content');
  done({
    equations: all('.MathJax_SVG > svg').length,
    faults: MathJax.Hub.getAllJax().filter((jax) => jax.texError).map((jax) => jax.originalText),
    markdown: all('.contents :is(p, li, td):not(:has(.fragment))')
      .map(({innerText}) => innerText).filter((text) => text.includes('`')),
    pictures: all('.picture img').filter((image) => image.naturalWidth > 0).length,
    overflow: Math.max(page.scrollWidth, document.body.scrollWidth) > window.innerWidth,
    remote: all('script[src], link[href], img').map(({src, href}) => src || href)
      .filter((address) => !address.startsWith('file:')),
  });
});
"""


class ManualSite(PageTest):
    def test_each_page_is_typeset_and_fits_without_a_network(self) -> None:
        subprocess.run([sys.executable, SOURCE / "docs/build_site.py", self.folder], check=True)
        self.browser.execute_cdp_cmd(
            "Emulation.setDeviceMetricsOverride",
            {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        pages = {f"manual_{page.stem.replace('-', '_')}": page for page in SOURCE.glob("docs/*.md")}
        for name, page in {"index": SOURCE / "README.md", **pages}.items():
            text = page.read_text(encoding="utf-8")
            with self.subTest(page=page.name):
                self.browser.get((self.folder / f"html/{name}.html").as_uri())
                self.assertEqual(self.browser.execute_async_script(INSPECT), {
                    "equations": len(EQUATION.findall(text)), "faults": [], "markdown": [],
                    "pictures": text.count("!["), "overflow": False, "remote": []})
                self.assertEqual(self.browser.get_log("browser"), [])


if __name__ == "__main__":
    unittest.main()
