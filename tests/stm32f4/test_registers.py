"""Checks the port's register header, line by line, against ST's description of the chip."""
import os
import re
import sys
import unittest
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree

PORT = Path(__file__).resolve().parents[2] / "hal" / "stm32f4"
HEADER = (PORT / "registers.h").read_text()
SVD = Path(os.environ.get("UNICYCLE_DATA_DIR", ""), "stm32", "STM32F401.svd")
FRAMING = {"#ifndef UNICYCLE_STM32F4_REGISTERS_H", "#define UNICYCLE_STM32F4_REGISTERS_H",
           '#include "bits.h"', "#endif", ""}


def text_of(element: ElementTree.Element, tag: str) -> str:
    return element.findtext(tag, "").upper()


class Chip:
    """The description. All names are in capitals."""

    def __init__(self) -> None:
        root = ElementTree.parse(SVD).getroot()
        self.peripherals = {text_of(each, "name"): each for each in root.iter("peripheral")}
        self.interrupts = {text_of(each, "name"): int(text_of(each, "value"))
                           for each in root.iter("interrupt")}

    def registers(self, peripheral: str, name: str) -> Iterator[ElementTree.Element]:
        """A timer's CCMR1 has two entries, CCMR1_INPUT and CCMR1_OUTPUT."""
        element = self.peripherals[peripheral]
        element = self.peripherals[element.get("derivedFrom", peripheral).upper()]
        return (each for each in element.iter("register")
                if re.fullmatch(name + "(_INPUT|_OUTPUT)?", text_of(each, "name")))

    def offsets(self, peripheral: str, register: str) -> set[int]:
        return {int(text_of(each, "addressOffset"), 0)
                for each in self.registers(peripheral, register)}

    def mask(self, peripheral: str, register: str, name: str) -> int:
        """Some fields are described bit by bit: PLLM as PLLM0 to PLLM5. F_S counts as FS."""
        fields = {text_of(field, "name").replace("_", ""):
                  (2 ** int(text_of(field, "bitWidth")) - 1) << int(text_of(field, "bitOffset"))
                  for each in self.registers(peripheral, register) for field in each.iter("field")}
        return int(fields.get(name) or
                   sum(mask for part, mask in fields.items() if re.fullmatch(name + r"\d", part)))


class Header:
    """The header. A line of any form that is not understood here is an error."""

    def __init__(self, text: str) -> None:
        self.members: dict[str, list[str]] = {}  # for each kind of peripheral, a name a word
        self.peripherals: dict[str, tuple[str, int]] = {}  # kind and address
        self.masks: dict[str, int] = {}
        self.interrupts: dict[str, int] = {}
        self.words: list[str] = []
        for line in re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL).splitlines():
            if line.strip() not in FRAMING:
                self.read(line.strip())

    def read(self, line: str) -> None:
        if re.fullmatch(r"typedef struct \w+_registers {", line):
            self.words = []
        elif match := re.fullmatch(r"} (\w+)_registers;", line):
            self.members[match[1].upper()] = self.words
        elif match := re.fullmatch(r"reg32 reserved\d\[(\d+)];", line):
            self.words += [""] * int(match[1])
        elif match := re.fullmatch(r"reg32 (\w+(, \w+)*);", line):
            self.words += match[1].split(", ")
        elif line == "stream_registers S[8];":
            self.words += [f"S{i}{name}" for i in range(8) for name in self.members["STREAM"]]
        elif match := re.fullmatch(r"#define (\w+) \(\((\w+)_registers \*\)(0x\w{8})U\)", line):
            self.peripherals[match[1]] = (match[2].upper(), int(match[3], 16))
        elif match := re.fullmatch(r"#define (\w+) BITS?\((\d+)(?:, (\d+))?\)", line):
            self.masks[match[1]] = (2 ** int(match[3] or 1) - 1) << int(match[2])
        elif match := re.fullmatch(r"#define IRQ_(\w+) (\d+)", line):
            self.interrupts[match[1]] = int(match[2])
        else:
            raise ValueError(f"this test cannot check the line '{line}'")

    def places(self, mask_name: str) -> list[tuple[str, str, str]]:
        """Each peripheral, register and field that a mask's name stands for."""
        kind, register, field = mask_name.rsplit("_", 2)
        registers = [register]
        if kind == "STREAM":
            kind, registers = "DMA", [f"S{i}{register}" for i in range(8)]
        return [(name, each, field) for name, (its_kind, _) in self.peripherals.items()
                for each in registers if its_kind == kind]


def mistakes(chip: Chip, text: str) -> Iterator[str]:
    header = Header(text)
    for name, (kind, address) in header.peripherals.items():
        if address != int(text_of(chip.peripherals[name], "baseAddress"), 0):
            yield name
        for word, register in enumerate(header.members[kind]):
            if register and chip.offsets(name, register) != {4 * word}:
                yield f"{name}->{register}"
    for name, mask in header.masks.items():
        if {chip.mask(*place) for place in header.places(name)} != {mask}:
            yield name
    for name, number in header.interrupts.items():
        if chip.interrupts.get(name) != number:
            yield f"IRQ_{name}"


class Registers(unittest.TestCase):
    chip: Chip

    @classmethod
    def setUpClass(cls) -> None:
        cls.chip = Chip()

    def test_every_address_field_and_interrupt_matches(self) -> None:
        self.assertEqual(list(mistakes(self.chip, HEADER)), [])

    def test_each_kind_of_mistake_is_found(self) -> None:
        for right, wrong, culprit in [
                ("0x40011400U", "0x40011800U", "USART6"),
                ("reserved2[11]", "reserved2[10]", "RCC->CSR"),
                ("PAR, M0AR", "M0AR, PAR", "DMA1->S7PAR"),
                ("PLLN BITS(6, 9)", "PLLN BITS(6, 8)", "RCC_PLLCFGR_PLLN"),
                ("#endif", "#define TIM_CR1_ARPE BIT(6)\n#endif", "TIM_CR1_ARPE"),
                ("#endif", "#define SPI_CR1_SPE BIT(6)\n#endif", "SPI_CR1_SPE"),
                ("IRQ_TIM5 50", "IRQ_TIM5 51", "IRQ_TIM5")]:
            self.assertIn(culprit, list(mistakes(self.chip, HEADER.replace(right, wrong))))

    def test_a_line_of_a_new_form_is_refused(self) -> None:
        with self.assertRaises(ValueError):
            Header(HEADER + "#define TIM_CR1_ARPE 0x80")

    def test_no_other_file_holds_the_address_of_a_peripheral(self) -> None:
        holders = [path.name for path in PORT.rglob("*.[ch]")
                   if re.search(r"0x[45]00[0-9A-Fa-f]{5}", path.read_text())]
        self.assertEqual(holders, ["registers.h"])


if __name__ == "__main__":
    if not os.environ.get("UNICYCLE_DATA_DIR"):
        sys.exit(77)
    unittest.main()
