"""The bench's own arithmetic: its verdict, and its bound on the stack."""
import unittest

import verdict
from image import OTHER_POINTER, SOFT_FLOAT, Function, deepest_chain, read_functions


def on_target() -> verdict.Figures:
    return {row.name: next(each for each in (row.at_most, row.at_least, 1000) if each is not None)
            for row in verdict.ROWS}


def complaints_about(**changes: float) -> list[str]:
    return list(verdict.complaints(on_target() | changes, verdict.baseline_of(on_target())))


class Verdict(unittest.TestCase):
    def test_figures_on_target_pass(self) -> None:
        self.assertEqual(complaints_about(), [])

    def test_a_missed_target_fails_in_either_direction(self) -> None:
        self.assertEqual(complaints_about(tilt=451), ["tilt is 451, and its target is <= 450"])
        self.assertEqual(len(complaints_about(sim_speed=199, stack_spare_bytes=-4)), 2)

    def test_a_rise_fails_beyond_five_percent(self) -> None:
        self.assertEqual(complaints_about(rls120=1050, sim_speed=9000), [])
        self.assertIn("rls120 rose", complaints_about(rls120=1051)[0])

    def test_a_figure_without_a_baseline_fails(self) -> None:
        self.assertIn("tilt has no baseline", list(verdict.complaints(on_target(), {})))


class Stack(unittest.TestCase):
    def test_frames_and_calls_are_read_from_the_code(self) -> None:
        function = read_functions("\n".join([
            "00000100 <outer>:",
            " 100:\tstmdb\tsp!, {r4, r5, sl, lr}",
            " 104:\tvpush\t{d8-d10}",
            " 108:\tsub.w\tsp, sp, #520\t@ 0x208",
            " 10c:\tstrd\tr4, r5, [sp, #-8]!",
            " 110:\tbl\t200 <inner>",
            " 114:\tbls.n\t104 <outer+0x4>",
            " 116:\tblx\tr3",
            " 118:\tblt.w\t300 <last>"]))[0x100]
        self.assertEqual(function, Function("outer", 16 + 24 + 520 + 8, {0x200}, {0x300},
                                            calls_through={OTHER_POINTER}))

    def test_the_deepest_chain_goes_through_pointers_and_tail_calls(self) -> None:
        functions = {1: Function("main", 8, calls={2}, calls_through={OTHER_POINTER}),
                     2: Function("shallow", 100),
                     3: Function("command", 40, jumps={4}),
                     4: Function("save", 64, calls_through={"hal->"}),
                     5: Function("erase", 48)}
        self.assertEqual(deepest_chain(functions, 1, {"hal->": {5}, OTHER_POINTER: {3}}),
                         (8 + 64 + 48, ("main=8", "command=40", "save=64", "erase=48")))


class SoftFloat(unittest.TestCase):
    def test_its_routines_are_told_from_others(self) -> None:
        for name in ("__aeabi_dmul", "__aeabi_f2d", "__aeabi_ul2f", "__aeabi_f2lz", "__adddf3"):
            self.assertRegex(name, SOFT_FLOAT)
        for name in ("__aeabi_memcpy", "__aeabi_uldivmod", "sqrtf"):
            self.assertNotRegex(name, SOFT_FLOAT)


if __name__ == "__main__":
    unittest.main()
