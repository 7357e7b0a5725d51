"""Closes the loop between a controller and BOPTEST, and scores the test period."""

from dataclasses import asdict
from pathlib import Path
from statistics import fmean

from boptest_case import Period, Simulator, time_at
from boptest_controllers import Controller
from meters import STEP_S, Meters, operation
from tables import write_table


def run_period(simulator: Simulator, controller: Controller, period: Period, trace: Path | None) -> dict[str, object]:
    meters: list[Meters] = []
    rooms_c: list[float] = []
    rows: list[dict[str, object]] = []

    def step_through(start_s: int, end_s: int) -> None:
        for second in range(start_s, end_s, STEP_S):
            now = simulator.thermometers()
            speed = controller.speed(time_at(second), now, meters[-1] if meters else None)
            meters.append(simulator.advance(speed))
            rooms_c.append(now.room_c)
            rows.append({"time": time_at(second), **asdict(now), "speed": speed, **asdict(meters[-1])})

    step_through(period.takeover_s, period.test_s)
    before_test = simulator.kpis()
    first = len(meters)
    step_through(period.test_s, period.end_s)

    if trace:
        write_table(trace, rows)
    return {
        **asdict(simulator.kpis().since(before_test)),
        **operation(meters[first:]),
        "room_mean_c": round(fmean(rooms_c[first:]), 2),
        "room_first_c": round(rooms_c[first], 2),
        "room_last_c": round(rooms_c[-1], 2),
    }
