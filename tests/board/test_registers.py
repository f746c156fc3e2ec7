"""Checks the board's register map against ST's description of the chip."""

import unittest
from xml.etree import ElementTree

from board_harness import BoardTest
from harness import data_dir

SVD = data_dir() / "stm32" / "STM32F401.svd"

# Where the description lacks a register, or has another reset value, than the manual RM0368.
ONLY_IN_THE_MANUAL = {"RCC DCKCFGR", "I2C1 FLTR"}
RESET_AS_IN_THE_MANUAL = {"RCC AHB1ENR", "PWR CR", "PWR CSR", "FLASH OPTCR", "GPIOA OSPEEDR",
                          "DBG DBGMCU_IDCODE", "USART1 SR", "USART2 SR", "USART6 SR"}


def described_registers() -> dict[str, dict[int, tuple[str, int]]]:
    """For each peripheral, the name and the reset value at each address."""
    elements = {each.findtext("name", ""): each
                for each in ElementTree.parse(SVD).getroot().iter("peripheral")}
    return {name: {int(element.findtext("baseAddress", ""), 0) +
                   int(register.findtext("addressOffset", ""), 0):
                   (register.findtext("name", "").removesuffix("_Input").removesuffix("_Output"),
                    int(register.findtext("resetValue", "0"), 16))
                   for register in elements[element.get("derivedFrom", name)].iter("register")}
            for name, element in elements.items()}


class Registers(BoardTest):
    def test_each_modelled_peripheral_has_the_described_registers(self) -> None:
        modelled: dict[str, dict[int, tuple[str, int]]] = {}
        for line in self.call("--registers").stdout.splitlines():
            address, reset, peripheral, name = line.split()
            modelled.setdefault(peripheral, {})[int(address, 0)] = (name, int(reset, 0))
        described = described_registers()
        shared = modelled.keys() & described.keys()
        self.assertEqual(modelled.keys() - shared,
                         {"NVIC", "SCB", "SysTick", "DWT", "ITM", "CoreDebug"})
        for peripheral in shared:
            self.compare(peripheral, modelled[peripheral], described[peripheral])

    def compare(self, peripheral: str, modelled: dict[int, tuple[str, int]],
                described: dict[int, tuple[str, int]]) -> None:
        is_timer = peripheral.startswith("TIM")  # they share one map, and ARR starts at its top
        for address, (name, reset) in described.items():
            label = f"{peripheral} {name}"
            with self.subTest(label):
                self.assertEqual(modelled[address][0], name)
                if label not in RESET_AS_IN_THE_MANUAL and not (is_timer and name == "ARR"):
                    self.assertEqual(modelled[address][1], reset)
        extra = {f"{peripheral} {name}" for address, (name, _) in modelled.items()
                 if address not in described and not is_timer}
        self.assertLessEqual(extra, ONLY_IN_THE_MANUAL)


if __name__ == "__main__":
    unittest.main()
