"""What the tests that act as another project share."""

import shutil
from pathlib import Path

from harness import BUILD, ProgramTest, run

PROJECTS = Path(__file__).resolve().parent


def have(*programs: str) -> bool:
    return all(map(shutil.which, programs))


def version() -> str:
    return run(BUILD / "unicycle", "--version").split()[1]


class OutsideTest(ProgramTest):
    def configure(self, project: str, *options: object) -> Path:
        """Configures a copy of one of the projects beside this file. Gives its build folder."""
        copy = self.folder / project
        shutil.copytree(PROJECTS / project, copy, dirs_exist_ok=True)
        run("cmake", "-S", copy, "-B", copy / "build", *options)
        return copy / "build"

    def build(self, project: str, *options: object) -> Path:
        folder = self.configure(project, *options)
        run("cmake", "--build", folder)
        return folder

    def assert_balances(self, program: Path, robot: Path) -> None:
        said = run(program, robot, "--seconds", 5, "--push", "2:0.1,0.1")
        self.assertRegex(said, r"simulated: +5\.00 s\nfalls: +0\n")
