"""What is measured at the heat pump, in either simulator."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

STEP_S = 300
STEP_H = STEP_S / 3600
DAY_S = 86400


@dataclass(frozen=True)
class Meters:
    """Means over one step, named as the readings of Hems are."""

    heat_kw: float
    heat_pump_kw: float
    flow_c: float
    return_c: float
    compressor_running: bool


def operation(steps: Sequence[Meters]) -> dict[str, float | None]:
    heat_kwh = sum(step.heat_kw for step in steps) * STEP_H
    electric_kwh = sum(step.heat_pump_kw for step in steps) * STEP_H
    running = [step.compressor_running for step in steps]
    return {
        "heat_kwh": round(heat_kwh, 1),
        "electric_kwh": round(electric_kwh, 1),
        "cop": round(heat_kwh / electric_kwh, 2) if electric_kwh > 0 else None,
        "running_h": round(sum(running) * STEP_H, 1),
        "starts": sum(now and not before for before, now in pairwise(running)),
    }
