"""The figures that the bench reports, their targets, and the check against the baseline."""
from typing import Iterator, NamedTuple

Figures = dict[str, float]

MOST_RISE = 0.05


class Row(NamedTuple):
    name: str
    label: str
    peers: str = ""
    at_most: float | None = None
    at_least: float | None = None

    def target(self) -> str:
        if self.at_least is not None:
            return f">= {self.at_least:,}"
        return "" if self.at_most is None else f"<= {self.at_most:,}"

    def is_missed_by(self, value: float) -> bool:
        return ((self.at_most is not None and not value <= self.at_most) or
                (self.at_least is not None and not value >= self.at_least))


TABLE = {
    "Cortex-M4F instructions": [
        Row("tick_mean", "controller tick, mean while probing", "original firmware 502,800", 4000),
        Row("tick_worst", "controller tick, worst", "", 6000),
        Row("tick_standing", "controller tick, mean once standing", "", 3000),
        Row("tick_run_mean", "controller tick, mean of the run"),
        Row("tilt", "tilt update", "x-io Fusion 526; VQF 19,211", 450),
        Row("rls12", "RLS update, 12 parameters", "CMSIS-DSP 3,227; plain C 1,361", 1100),
        Row("rls78", "RLS update, 78 parameters", "CMSIS-DSP 103,250; plain C 44,723", 35000),
        Row("telemetry", "telemetry line", "original firmware 79,565", 5000),
        Row("published_tick_mean", "published layout's tick, mean"),
        Row("published_tick_worst", "published layout's tick, worst"),
        Row("model_free_tick_mean", "model-free critic's tick, mean"),
        Row("model_free_tick_worst", "model-free critic's tick, worst"),
    ],
    "Growth, in instructions": [
        Row("tick_imus4", "mean tick, 4 IMUs"),
        Row("tick_imus8", "mean tick, 8 IMUs"),
        Row("fusion2", "fusion, 2 IMUs"),
        Row("fusion8", "fusion, 8 IMUs"),
        Row("fusion20", "fusion, 20 IMUs"),
        Row("rls24", "RLS update, 24 parameters"),
        Row("rls120", "RLS update, 120 parameters"),
    ],
    "Firmware": [
        Row("flash_bytes", "flash, bytes", "original firmware 53,548", 64 * 1024),
        Row("ram_bytes", "RAM with stack, bytes", "original firmware 5,344", 12 * 1024),
        Row("stack_bytes", "worst-case stack, bytes"),
        Row("stack_spare_bytes", "reserved stack beyond that, bytes", at_least=0),
        Row("soft_float_routines", "software floating-point routines", at_most=0),
    ],
    "Emulated board, with drivers": [
        Row("board_tick_mean", "instructions a tick, mean"),
        Row("board_tick_worst", "instructions a tick, worst"),
        Row("board_load_percent", "processor load, %"),
        Row("read_to_pwm_us", "reading to PWM, us"),
        Row("sample_to_pwm_us", "IMU sample to PWM, us"),
        Row("board_overruns", "tick overruns", at_most=0),
        Row("stack_bound_spare_bytes", "worst-case stack less that seen", at_least=0),
    ],
    "This computer": [
        Row("sim_speed", "simulation, times real time", at_least=200),
    ],
}
ROWS = [row for rows in TABLE.values() for row in rows]


def baseline_of(figures: Figures) -> Figures:
    """The counts and sizes. For the other rows, more is better."""
    return {row.name: figures[row.name] for row in ROWS if row.at_least is None}


def complaints(figures: Figures, baseline: Figures) -> Iterator[str]:
    for row in ROWS:
        if row.is_missed_by(figures[row.name]):
            yield f"{row.name} is {figures[row.name]:,}, and its target is {row.target()}"
    for name, value in baseline_of(figures).items():
        if name not in baseline:
            yield f"{name} has no baseline"
        elif value > baseline[name] * (1 + MOST_RISE):
            yield f"{name} rose by more than {MOST_RISE:.0%}, from {baseline[name]:,} to {value:,}"


def table(figures: Figures) -> Iterator[str]:
    for heading, rows in TABLE.items():
        yield f"{heading:38}{'measured':>9}{'target':>11}         peers"
        for row in rows:
            value = figures[row.name]
            result = "MISSED" if row.is_missed_by(value) else "met" if row.target() else ""
            yield f"  {row.label:36}{value:>9,}{row.target():>11} {result:8}{row.peers}".rstrip()
        yield ""
