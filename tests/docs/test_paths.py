"""The manual's map of the checkout is the true one."""

import re
import unittest

from harness import SOURCE

PATH = re.compile(r"`((?:docs|examples|hal|include|sim|src|tests|tools)/[^` ]*)")


class Paths(unittest.TestCase):
    def test_each_path_that_a_page_names_exists(self) -> None:
        named = [(page.name, path) for page in [SOURCE / "README.md", *SOURCE.glob("docs/*.md")]
                 for path in PATH.findall(page.read_text(encoding="utf-8"))]
        self.assertTrue(named)
        before_upgrade = ("install.md", "src/*.c")
        self.assertEqual([entry for entry in named
                          if entry != before_upgrade and not any(SOURCE.glob(entry[1]))], [])

    def test_the_architecture_names_each_folder(self) -> None:
        named = PATH.findall((SOURCE / "docs/architecture.md").read_text(encoding="utf-8"))
        folders = {f"{top}/{folder.name}" for top in ["hal", "sim", "src", "tools"]
                   for folder in (SOURCE / top).iterdir() if folder.is_dir()}
        self.assertEqual(folders - set(named), set())


if __name__ == "__main__":
    unittest.main()
