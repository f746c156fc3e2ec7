"""The .deb and the tarball, unpacked outside the checkout, and projects built from them."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, EXAMPLE_ROBOTS, NUCLEO, ROBOTS, SOURCE, WHEELBOT, run, skip_file
from outside import OutsideTest, have, version


class Installed(OutsideTest):
    deb: Path
    usr: Path
    unpacked_tarball: Path

    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        folder = Path(scratch.name)
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder / "packed")
        (cls.deb,), (tarball,) = folder.glob("packed/*.deb"), folder.glob("packed/*.tar.gz")
        run("dpkg-deb", "--extract", cls.deb, folder / "root")
        run("tar", "-xf", tarball, "-C", folder)
        cls.usr = folder / "root/usr"
        (cls.unpacked_tarball,) = folder.glob("unicycle-*")

    def test_a_simulation_balances_from_the_deb(self) -> None:
        mini = ROBOTS / "mini.ini"
        built = self.build("simulation", f"-DCMAKE_PREFIX_PATH={self.usr}", f"-DROBOT={mini}")
        self.assert_balances(built / "balance", mini)
        self.assertIn("conformance: passed", run(built / "conformance", mini))

    def test_a_simulation_balances_from_the_tarball_by_pkg_config(self) -> None:
        prefix = self.unpacked_tarball
        robot = WHEELBOT
        (pc_folder,) = prefix.glob("lib*/**/pkgconfig")
        flags = run("env", f"PKG_CONFIG_PATH={pc_folder}",
                    "pkg-config", "--cflags", "--libs", f"unicycle-posix = {version()}")
        run(prefix / "bin/unicycle", "design", robot, "--header", self.folder / "robot_config.h")
        run("cc", "-I.", prefix / "share/unicycle/examples/balance/main.c", *flags.split(),
            "-o", "balance", folder=self.folder)
        self.assert_balances(self.folder / "balance", robot)

    def test_both_hold_the_example_robots(self) -> None:
        for prefix in (self.usr, self.unpacked_tarball):
            run("diff", "-r", EXAMPLE_ROBOTS, prefix / "share/unicycle/robots")

    def test_a_component_that_is_not_there_is_named(self) -> None:
        (self.folder / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.21)\nproject(p C)\n"
            "find_package(unicycle REQUIRED COMPONENTS stm32f4)\n")
        with self.assertRaisesRegex(AssertionError, "no component `stm32f4`"):
            run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.usr}", folder=self.folder)

    @unittest.skipUnless(have("arm-none-eabi-gcc", "qemu-system-arm") and
                         (BUILD / "unicycle-board").exists(), "needs the emulators")
    def test_firmware_runs_with_its_own_start_up_code_and_with_ours(self) -> None:
        data = self.usr / "share/unicycle"
        built = self.build("firmware", f"-DCMAKE_PREFIX_PATH={self.usr}",
                           "-DCMAKE_BUILD_TYPE=Release", f"-DROBOT={NUCLEO}",
                           "--toolchain", data / "source/hal/stm32f4/toolchain.cmake")
        run("qemu-system-arm", "-machine", "mps2-an386", "-display", "none", "-monitor", "none",
            "-serial", "none", "-semihosting", "-kernel", built / "own.elf")

        board = self.usr / "bin/unicycle-board"
        self.assertIn('"falls":0,', re.sub(r"\s", "", run(
            board, built / "balance.elf", NUCLEO, "--seconds", 2, "--json")))

        # The conformance test never arms, which the emulator reports as a failed run.
        capture = self.folder / "capture.txt"
        with self.assertRaisesRegex(AssertionError, "did not arm"):
            run(board, built / "conformance.elf", NUCLEO, "--capture", capture)
        self.assertIn("# conformance: passed", capture.read_text())
        self.assertNotIn("not tried", capture.read_text())

    def test_nothing_installed_names_the_checkout(self) -> None:
        found = subprocess.run(["grep", "-rlF", str(SOURCE), self.usr], capture_output=True,
                               text=True, check=False)
        self.assertEqual((found.returncode, found.stdout), (1, ""))

    def test_the_deb_depends_on_what_its_programs_and_libraries_need(self) -> None:
        self.assertEqual(run("dpkg-deb", "--field", self.deb, "Version").strip(), version())
        depends = run("dpkg-deb", "--field", self.deb, "Depends")
        for name in ("libinih1", "libinih-dev", "libcjson1", "libcsv3", "libmicrohttpd12"):
            self.assertIn(name, depends)
        run("dpkg-checkbuilddeps", "-I", "-d", depends.strip(), "/dev/null")

    def test_the_man_page_has_every_command(self) -> None:
        commands = re.findall(r"^  (\w+) ", run(self.usr / "bin/unicycle", "--help"), re.M)
        page = (self.usr / "share/man/man1/unicycle.1").read_text()
        self.assertCountEqual(re.findall(r"^usage: unicycle (\w+)", page, re.M), commands)
        self.assertIn("sim", commands)


if __name__ == "__main__":
    if not have("dpkg-deb", "dpkg-shlibdeps", "file"):
        skip_file("needs Debian's dpkg-dev and file")
    unittest.main()
