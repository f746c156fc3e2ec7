"""Reads from C sources which file includes which, and which calls which."""

import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PurePosixPath
from posixpath import dirname, join, normpath
from typing import Iterable, Iterator, NamedTuple

Tree = dict[str, str]  # the text of each source file, by its path from the project's root
Edge = tuple[str, str]

SUFFIXES = {".c", ".h", ".cpp", ".hpp", ".ino"}
INCLUDE = re.compile(r'^\s*#\s*include\s*([<"])([^>"]+)', re.M)
COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', re.S)
DEFINITION = re.compile(r"^(?!static|typedef)\w[\w *]*?(\w+)(?:\([^;{]*\)\s*\{|(?:\[\w*\])? =)",
                        re.M)


class Include(NamedTuple):
    user: str
    header: str
    is_relative: bool


def read_tree(root: Path, folders: Iterable[str]) -> Tree:
    return {path.relative_to(root).as_posix(): path.read_text(encoding="utf-8")
            for folder in folders for path in sorted((root / folder).rglob("*"))
            if path.suffix in SUFFIXES and "build" not in path.relative_to(root).parts}


def headers_named(tree: Tree, user: str, name: str) -> list[str]:
    """The one under the nearest folder above `user`, or else all whose paths end in `name`."""
    for folder in PurePosixPath(user).parents:
        if (path := normpath(folder / name)) in tree:
            return [path]
    return [path for path in tree if path.endswith(f"/{name}")]


def includes(tree: Tree) -> Iterator[Include]:
    """Leaves out the system's headers and generated ones, as they are not in the tree."""
    for user, text in tree.items():
        for mark, name in INCLUDE.findall(text):
            if mark == '"' or "/" in name:
                beside = normpath(join(dirname(user), name))
                for header in headers_named(tree, user, name):
                    yield Include(user, header, mark == '"' and header == beside)


def calls(tree: Tree) -> Iterator[Edge]:
    """From each C file to those whose functions or objects it names."""
    code = {path: COMMENT_OR_STRING.sub("", text)
            for path, text in tree.items() if path.endswith(".c")}
    defined = {path: set(DEFINITION.findall(text)) for path, text in code.items()}
    for user, text in code.items():
        foreign = set(re.findall(r"(?<![\w.])(?<!->)\w+", text)) - defined[user]
        yield from ((user, path) for path, names in defined.items() if names & foreign)


def cycle_in(edges: Iterable[Edge]) -> list[str]:
    """One cycle, with its first member again at the end. Empty if there is none."""
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for user, used in sorted(edges):
        sorter.add(used, user)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(error.args[1])
    return []
