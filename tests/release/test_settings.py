"""Released settings records load whole."""

import re
import struct
import unittest

from released import HERE, NUCLEO, ReleaseTest, answers, printed_fields

# The settings of a record of format 1, as docs/settings.md lays them out.
SETTINGS = struct.Struct("<40x 72f 2f 5I f I 10f 28f 20f")
SLOT_BYTES = 4096
ROBOT_OF = {"distinct": "nucleo", "lowest": "every_key", "highest": "mini",
            "learned_axes": "nucleo", "learned_published": "nucleo", "two_slots": "nucleo"}


def stored(name: str) -> tuple[float, ...]:
    """The values of the file's record with the highest sequence number."""
    data = (HERE / f"settings/{name}.bin").read_bytes()
    newest = max(range(0, len(data), SLOT_BYTES), key=lambda at: data[at + 8])
    return SETTINGS.unpack_from(data, newest)


class Settings(ReleaseTest):
    def test_every_field_loads_in_both_layouts(self) -> None:
        for name, robot in ROBOT_OF.items():
            for layout in (0, 1):
                with self.subTest(name, layout=layout):
                    file = HERE / f"settings/{name}.bin"
                    loaded = printed_fields(f"config_{robot}", file, layout)
                    self.assert_loaded(loaded, stored(name))

    def assert_loaded(self, loaded: list[tuple[str, float]], values: tuple[float, ...]) -> None:
        derived = not any(values[-20:])  # a published gain of zeros follows from the axes
        for (field, today), released in zip(loaded, values, strict=True):
            if not (derived and field == "published_gain"):
                self.assertEqual(struct.pack("f", today), struct.pack("f", released), field)

    def test_a_learned_policy_still_balances(self) -> None:
        for layout in ("axes", "published"):
            result = self.call_json("sim", NUCLEO, "--start", "zero", "--learn", "off",
                                    "--layout", layout, "--seconds", 10, "--push", "5:0.2,0.2",
                                    "--load", HERE / f"settings/learned_{layout}.bin")
            self.assertEqual((result["ended"], result["disarm_reasons"]), ("finished", {}), layout)

    def test_the_console_shows_values_beyond_its_own_ranges_and_sets_others(self) -> None:
        said = self.call("sim", NUCLEO, "--load", HERE / "settings/distinct.bin", "--seconds", 1,
                         "--console=0:get", "--console=0:set max_speed_mps 0.1").stdout
        shown = dict(re.findall(r"^# (\w+) (\S+)$", said, re.M))
        values = stored("distinct")
        in_order_of_get = [*values[80:91], *values[72:80]]
        for name, value in zip(answers("names")["get"], in_order_of_get, strict=True):
            self.assert_close(float(shown[name]), value, name)
        self.assertEqual(re.findall(r"^(?:ok|error).*", said, re.M), ["ok", "ok"])


if __name__ == "__main__":
    unittest.main()
