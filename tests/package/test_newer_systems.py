"""What CMake makes of other versions of MuJoCo and Chart.js, given files that stand for them."""

import unittest

from harness import SOURCE, ProgramTest, run


class NewerSystems(ProgramTest):
    def configure(self, *options: str) -> str:
        return run("cmake", "-S", SOURCE, "-B", self.folder / "build", "-DUNICYCLE_TESTS=OFF",
                   "-DUNICYCLE_EXAMPLES=OFF", "-DUNICYCLE_INSTALL=OFF",
                   "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *options)

    def with_mujoco(self, version: int, wish: str) -> str:
        (self.folder / "mujoco").mkdir(exist_ok=True)
        (self.folder / "mujoco/mujoco.h").write_text(f"#define mjVERSION_HEADER {version}\n")
        return self.configure(f"-DUNICYCLE_MUJOCO={wish}", f"-DMUJOCO_INCLUDE_DIR={self.folder}",
                              f"-DMUJOCO_LIBRARY={self.folder / 'libmujoco.so'}")

    def test_only_mujoco_2_is_built_in(self) -> None:
        for version, supported in ((222, True), (300, False), (3005000, False)):
            with self.subTest(version):
                said = self.with_mujoco(version, "AUTO")
                commands = (self.folder / "build/compile_commands.json").read_text()
                self.assertEqual("mujoco/engine.c" in commands, supported)
                self.assertEqual("without MuJoCo: only version 2" in said, not supported)
        with self.assertRaisesRegex(AssertionError, "is on, but only version 2"):
            self.with_mujoco(300, "ON")

    def test_of_chart_js_4_the_file_for_a_plain_script_is_taken(self) -> None:
        for name in ("chart.js", "chart.min.js", "chart.umd.js"):
            (self.folder / name).touch()
        self.configure(f"-DCMAKE_INCLUDE_PATH={self.folder}")
        self.assertIn(f"UNICYCLE_CHART_JS:FILEPATH={self.folder / 'chart.umd.js'}\n",
                      (self.folder / "build/CMakeCache.txt").read_text())


if __name__ == "__main__":
    unittest.main()
