"""The sources keep to the table in layers.py."""

import unittest
from collections import Counter
from pathlib import Path
from posixpath import basename, dirname
from typing import Iterator

import layers
from dependencies import Edge, Include, Tree, calls, cycle_in, includes, read_tree

LIBRARY_FOLDERS = ("src/", "include/")
TREE = read_tree(Path(__file__).resolve().parents[2],
                 [*LIBRARY_FOLDERS, "sim/", "hal/", "tools/", "examples/"])
MAY_USE = layers.LIBRARY | layers.AROUND_THE_LIBRARY
PART_OF_HEADER = layers.PRIVATE_INTERFACES | {
    f"include/unicycle/{name}": part
    for part, names in layers.PUBLIC_HEADERS.items() for name in names.split()}


def part_of(path: str) -> str:
    top, folder = path.split("/")[:2]
    if top == "hal":
        return f"hal/{folder}" if f"hal/{folder}" in MAY_USE else "port"
    return PART_OF_HEADER.get(path, folder if top == "src" else top)


def is_allowed(user: str, header: str) -> bool:
    if not user.startswith(LIBRARY_FOLDERS) and header.startswith(LIBRARY_FOLDERS):
        return header.startswith("include/")
    if user.startswith("include/") and not header.startswith("include/"):
        return False
    if part_of(user) == part_of(header) == "port":
        return user.split("/")[1] == header.split("/")[1]
    usable = [part_of(user), *MAY_USE.get(part_of(user), "").split()]
    return part_of(header) in usable or (user, header) in layers.EXCEPTIONS


def include_faults(found: list[Include]) -> Iterator[str]:
    for user, header, is_relative in found:
        if not is_allowed(user, header):
            yield f"{user} ({part_of(user)}) may not include {header} ({part_of(header)})"
        elif header.startswith("src/") and not is_relative:
            yield f"{user} must include {header} by a relative path in quotes"


def file_faults(tree: Tree) -> Iterator[str]:
    yield from (f"{path} has no part in layers.py" for path in tree if part_of(path) not in MAY_USE)
    private = [path for path in tree if path.startswith("src/")]
    for name, count in Counter(basename(path) for path in private).items():
        if count > 1:  # an archive keeps only base names
            yield f"src has {count} files named {name}"
    for folder, count in Counter(dirname(path) for path in private).items():
        if count > layers.MOST_FILES_IN_A_LIBRARY_FOLDER:
            yield f"{folder} holds {count} files"


def between_folders(found: list[Include]) -> Iterator[Edge]:
    """The two folders at which each include's paths part. A folder counts with its subfolders."""
    for user, header, _ in found:
        here, there = dirname(user).split("/"), dirname(header).split("/")
        for depth in range(1, min(len(here), len(there)) + 1):
            if here[:depth] != there[:depth]:
                yield "/".join(here[:depth]), "/".join(there[:depth])
                break


def cycle_faults(tree: Tree, found: list[Include]) -> Iterator[str]:
    graphs = [list(between_folders(found))]
    for folder in layers.FOLDERS_WITHOUT_FILE_CYCLES:
        files = {path: text for path, text in tree.items() if path.startswith(folder)}
        graphs.append([*calls(files), *(each[:2] for each in found if each.user in files)])
    yield from (f"cycle: {' -> '.join(cycle)}" for cycle in map(cycle_in, graphs) if cycle)


def faults(tree: Tree) -> list[str]:
    found = list(includes(tree))
    return [*file_faults(tree), *include_faults(found), *cycle_faults(tree, found)]


FAULTS = faults(TREE)


class Layout(unittest.TestCase):
    def test_the_tree_keeps_to_the_table(self) -> None:
        self.maxDiff = None
        self.assertEqual(FAULTS, [])

    def test_the_table_itself_has_no_cycle(self) -> None:
        edges = [(part, used) for part, row in MAY_USE.items() for used in row.split()]
        self.assertEqual(cycle_in(edges), [])


class PlantedFaults(unittest.TestCase):
    def faults_with(self, added: Tree) -> str:
        planted = {path: f"{TREE.get(path, '')}\n{text}\n" for path, text in added.items()}
        return "\n".join(set(faults(TREE | planted)) - set(FAULTS))

    def test_an_include_against_the_table_is_found(self) -> None:
        for user, name in [("src/math/new.c", '"../control/axis.h"'),
                           ("src/learning/new.h", "<unicycle/controller.h>"),
                           ("src/controller/new.c", "<unicycle/hal.h>"),
                           ("src/console/new.c", '"../controller/supervisor.h"'),
                           ("src/controller/controller_internal.h", '"../sensing/wheels.h"'),
                           ("src/loop/new.c", '"world/world.h"'),
                           ("include/unicycle/lqr.h", '"../../src/math/matrix.h"'),
                           ("tools/log/new.c", '"src/math/scalar.h"'),
                           ("examples/new/main.c", "<math/scalar.h>"),
                           ("sim/world/new.c", '"devices/clock.h"'),
                           ("hal/posix/new.c", '"common/exit.h"'),
                           ("hal/drivers/new.c", "<unicycle/stm32f4.h>"),
                           ("hal/arduino/new.cpp", "<unicycle/stm32f4.h>")]:
            with self.subTest(user=user):
                self.assertRegex(self.faults_with({user: f"#include {name}"}),
                                 f"{user} .* may not include")

    def test_a_private_include_that_needs_a_search_path_is_found(self) -> None:
        self.assertIn("relative", self.faults_with({"src/control/a.c": '#include "math/vec3.h"'}))

    def test_a_file_that_the_table_lacks_is_found(self) -> None:
        for path in ("src/new/new.c", "src/new.c", "include/unicycle/new.h"):
            self.assertIn(f"{path} has no part", self.faults_with({path: ""}))

    def test_a_repeated_name_and_a_crowded_folder_are_found(self) -> None:
        self.assertIn("2 files named lqr.c", self.faults_with({"src/control/lqr.c": ""}))
        crowd = {f"src/loop/{n}.c": "" for n in range(25)}
        self.assertIn("src/loop holds", self.faults_with(crowd))

    def test_a_cycle_of_folders_is_found(self) -> None:
        self.assertRegex(self.faults_with({"tools/common/new.c": '#include "log/reader.h"'}),
                         "cycle: .*tools/log")

    def test_a_cycle_of_calls_is_found(self) -> None:
        for path, callee in [("sim/world/world.c", "unicycle_world_read"),
                             ("tools/board/chip/system/bus.c", "dma_request")]:
            self.assertRegex(self.faults_with({path: f"void planted(void) {{ {callee}(); }}"}),
                             f"cycle: .*{path}")

    def test_a_new_port_may_use_the_drivers(self) -> None:
        self.assertEqual(self.faults_with({"hal/drivers/new_imu.h": "#include <unicycle/hal.h>",
                                           "hal/new/port.cpp": '#include "new_imu.h"'}), "")


if __name__ == "__main__":
    unittest.main()
