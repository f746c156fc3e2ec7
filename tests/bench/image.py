"""What a linked firmware image takes: flash, RAM and stack."""
import collections
import functools
import linecache
import re
import struct
from dataclasses import dataclass, field
from pathlib import Path

from count import origins, run

FLASH_START = 0x08000000
VECTOR_WORDS = 16 + 85
# Exception entry stacks 26 words with the FPU's registers, and may skip one for alignment.
EXCEPTION_FRAME_BYTES = 27 * 4
# libgcc's routines for double, for float without an FPU, and for 64-bit conversions.
SOFT_FLOAT = re.compile(r"__aeabi_(c?[df][a-z2]+|u?[il]2[df])|__\w+[sd]f[23]")
# The tables of functions: how a call through one reads in the source, and the table's symbol.
TABLES = {"hal->": re.compile(r"board_hal"), "kind->": re.compile(r"\w+_kind"),
          "server->": re.compile(r"\w+_server")}
OTHER_POINTER = "other"


@dataclass
class Function:
    name: str
    frame_bytes: int = 0
    calls: set[int] = field(default_factory=set)
    jumps: set[int] = field(default_factory=set)  # tail calls, made after the frame is gone
    calls_through: set[str] = field(default_factory=set)  # keys of TABLES, or OTHER_POINTER


def pushed_bytes(registers: str) -> int:
    """The size of a register list such as {r4, lr} or {d8-d9}."""
    return sum((int(last or first or 0) - int(first or 0) + 1) * (8 if bank == "d" else 4)
               for bank, first, last in re.findall(r"([a-z]+)(\d*)(?:-[a-z](\d+))?", registers))


def read_instruction(function: Function, text: str, source_line: str) -> None:
    if match := re.match(r"(?:v?push\S*\t|v?stmdb\S*\tsp!, ){(.*)}", text):
        function.frame_bytes += pushed_bytes(match[1])
    elif match := re.match(r"sub\S*\tsp, (?:sp, )?#(\d+)|str.*\[sp, #-(\d+)]!", text):
        function.frame_bytes += int(match[1] or match[2])
    elif re.match(r"sub\S*\tsp,", text):
        raise ValueError(f"{function.name} has a frame of variable size")
    elif match := re.match(r"(b\S*|cbn?z)\t(?:r\d, )?([0-9a-f]+) <[^+]+>", text):
        is_call = re.fullmatch(r"bl(\w\w)?", match[1])
        (function.calls if is_call else function.jumps).add(int(match[2], 16))
    elif re.match(r"bl?x\S*\t(?!lr)", text):
        function.calls_through.add(
            next((table for table in TABLES if table in source_line), OTHER_POINTER))


def read_functions(disassembly: str) -> dict[int, Function]:
    """Each function in the output of `objdump -dl --no-show-raw-insn`, by address."""
    functions: dict[int, Function] = {}
    function, source_line = Function(""), ""
    for line in disassembly.splitlines():
        if match := re.fullmatch(r"([0-9a-f]+) <(.+)>:", line):
            function, source_line = Function(match[2]), ""
            functions[int(match[1], 16)] = function
        elif match := re.match(r"(/.*):(\d+)", line):
            source_line = linecache.getline(match[1], int(match[2]))
        elif match := re.fullmatch(r" *[0-9a-f]+:\t(.*)", line):
            read_instruction(function, match[1], source_line)
    return functions


def deepest_chain(functions: dict[int, Function], start: int,
                  reach: dict[str, set[int]]) -> tuple[int, tuple[str, ...]]:
    """The most stack that a call of `start` can take, and the calls, with their frames.

    A call through a pointer may go to any function in that pointer's `reach`, unless that one is
    already running.
    """
    @functools.cache
    def visit(address: int, running: frozenset[int]) -> tuple[int, tuple[str, ...]]:
        function = functions[address]
        callees = [(callee, running) for callee in function.calls]
        callees += [(callee, running | {callee}) for pointer in function.calls_through
                    for callee in reach[pointer] - running]
        depth, chain = max((visit(*callee) for callee in callees), default=(0, ()))
        depth, chain = max([(depth + function.frame_bytes, chain)] +
                           [visit(target, running) for target in function.jumps - {address}])
        return depth, (f"{function.name}={function.frame_bytes}", *chain)

    return visit(start, frozenset())


class Image:
    """An ELF file, with its .bin beside it."""

    def __init__(self, elf: Path) -> None:
        self.elf = elf
        self.rows = [line.split() for line in run("arm-none-eabi-nm", "-S", elf).splitlines()]
        self.symbols = {row[-1]: int(row[0], 16) for row in self.rows}
        text, data, bss = map(int, run("arm-none-eabi-size", elf).splitlines()[1].split()[:3])
        self.flash_bytes = text + data
        self.ram_bytes = data + bss
        self.reserved_stack_bytes = self.symbols["unicycle_stack_bytes"]

    def soft_float_routines(self) -> list[str]:
        return [name for name in self.symbols if SOFT_FLOAT.fullmatch(name)]

    def extents(self) -> list[tuple[str, range]]:
        """The name and the addresses of each symbol, less the linker's suffix."""
        sized = [(row[3], int(row[0], 16), int(row[1], 16)) for row in self.rows if len(row) == 4]
        return [(name.partition(".")[0], range(start, start + size)) for name, start, size in sized]

    def flash_by_module(self) -> dict[str, int]:
        """The code of each source file. What no file of ours has compiled to counts as one."""
        halfwords = range(FLASH_START, FLASH_START + self.flash_bytes, 2)
        modules = collections.Counter[str]()
        for origin in origins(self.elf, halfwords).values():
            path = Path(origin.path).resolve()
            name = ("port/" if "stm32f4" in path.parts else "") + path.stem
            modules[name if path.is_file() else "constants and libc"] += 2
        return dict(modules.most_common())

    def worst_stack(self) -> tuple[int, tuple[str, ...]]:
        """The deepest chain of calls, with the deepest interrupt on top. Interrupts do not nest."""
        functions = read_functions(
            run("arm-none-eabi-objdump", "-dl", "--no-show-raw-insn", self.elf))
        flash = self.elf.with_suffix(".bin").read_bytes()
        words = struct.unpack_from(f"<{len(flash) // 4}I", flash)

        def pointers(first_word: int, end_word: int) -> set[int]:
            return {word - 1 for word in words[first_word:end_word] if word - 1 in functions}

        reach = {call: {pointer for name, extent in self.extents() if symbol.fullmatch(name)
                        for pointer in pointers((extent.start - FLASH_START) // 4,
                                                (extent.stop - FLASH_START) // 4)}
                 for call, symbol in TABLES.items()}
        if not all(reach.values()):
            raise ValueError(f"a table of functions is missing from {self.elf}")
        reach[OTHER_POINTER] = pointers(VECTOR_WORDS, len(words)).difference(*reach.values())
        depth, chain = deepest_chain(functions, words[1] - 1, reach)
        extra, handler = max(deepest_chain(functions, start, reach)
                             for start in pointers(2, VECTOR_WORDS))
        return depth + EXCEPTION_FRAME_BYTES + extra, chain + handler
