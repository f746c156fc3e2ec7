"""The library as a part of another project's build."""

import json
import re
import shutil
import unittest

from harness import ROBOTS, SOURCE, run
from outside import OutsideTest, have, version


class Subproject(OutsideTest):
    def test_add_subdirectory_builds_only_the_library_and_changes_nothing(self) -> None:
        built = self.build("parent", f"-DLIBRARY={SOURCE}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        self.assertEqual(run(built / "unicycle").strip(), version())
        self.assertEqual((built / "after.txt").read_text(), (built / "before.txt").read_text())

        commands = {entry["file"]: entry["command"]
                    for entry in json.loads((built / "compile_commands.json").read_text())}
        own_command = commands.pop(str(built.parent / "main.c"))
        library = list(SOURCE.glob("src/**/*.c"))
        on_demand = SOURCE.glob("hal/drivers/**/*.c")
        self.assertCountEqual(commands, map(str, [*library, *on_demand]))
        objects = [path.stem for path in built.glob("**/*.c.o")]
        self.assertCountEqual(objects, ["main.c", *(path.name for path in library)])
        self.assertEqual(re.findall(r" -\S+", own_command), [f" -I{SOURCE}/include", " -o", " -c"])

        run("cmake", "--install", built, "--prefix", self.folder / "prefix")
        self.assertFalse((self.folder / "prefix").exists())

    @unittest.skipUnless(have("git"), "needs git")
    def test_a_simulation_balances_through_fetch_content(self) -> None:
        repository = self.folder / "repository"
        shutil.copytree(SOURCE, repository, ignore=shutil.ignore_patterns(".*", "build"))
        for words in ("init --initial-branch=main", "add .", "commit --no-gpg-sign --message=All"):
            run("git", "-c", "user.name=Test", "-c", "user.email=test@localhost", *words.split(),
                folder=repository)
        built = self.build("simulation", f"-DREPOSITORY={repository.as_uri()}",
                           f"-DROBOT={ROBOTS / 'mini.ini'}")
        self.assert_balances(built / "balance", ROBOTS / "mini.ini")

    def test_the_manifests_have_the_version_of_the_header(self) -> None:
        self.assertEqual(json.loads((SOURCE / "library.json").read_text())["version"], version())
        self.assertIn(f'version: "{version()}"\n', (SOURCE / "idf_component.yml").read_text())

    def test_esp_idf_is_given_the_sources_and_the_headers(self) -> None:
        """ESP-IDF first reads a component's file as a script, as this stand-in does."""
        script = self.folder / "idf.cmake"
        script.write_text('function(idf_component_register)\nmessage("${ARGV}")\nendfunction()\n'
                          f'set(ESP_PLATFORM 1)\ninclude("{SOURCE}/CMakeLists.txt")\n')
        sources = ";".join(sorted(map(str, SOURCE.glob("src/**/*.c"))))
        self.assertEqual(run("cmake", "-P", script), f"SRCS;{sources};INCLUDE_DIRS;include\n")

    def test_platformio_is_given_every_source(self) -> None:
        build = json.loads((SOURCE / "library.json").read_text())["build"]
        chosen = [path for pattern in build["srcFilter"]
                  for path in (SOURCE / build["srcDir"]).glob(pattern.strip("+<>"))]
        self.assertCountEqual(chosen, SOURCE.glob("src/**/*.c"))


if __name__ == "__main__":
    unittest.main()
