"""The test case's comfort bands, as the weekly schedule that a resident would give Hems."""

from datetime import timedelta
from pathlib import Path

from boptest_case import LOCAL_TIME
from tables import read_table

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
SETPOINT_C = 21

Schedule = list[dict[str, object]]


def documented_schedule() -> Schedule:
    workdays = list(DAYS[:5])
    return [_entry(workdays, "07:00", 15, 30), _entry(workdays, "20:00", 21, 24)]


def read_schedule(path: Path) -> Schedule:
    """Takes the changes of band in the file's first week."""
    table = read_table(path, ["low_c", "high_c"])
    week_end = table.times[0] + timedelta(days=7)
    switches: dict[tuple[str, float, float], list[str]] = {}
    band = None
    for time, low_c, high_c in zip(table.times, table.columns["low_c"], table.columns["high_c"], strict=True):
        if time < week_end and (low_c, high_c) != band:
            local = time.astimezone(LOCAL_TIME)
            switches.setdefault((f"{local:%H:%M}", low_c, high_c), []).append(DAYS[local.weekday()])
            band = (low_c, high_c)
    return [_entry(days, *switch) for switch, days in switches.items()]


def _entry(days: list[str], at: str, low_c: float, high_c: float) -> dict[str, object]:
    setpoint_c = min(max(SETPOINT_C, low_c), high_c)
    below_k = setpoint_c - low_c
    return {"days": days, "at": at, "setpoint_c": setpoint_c, "below_k": below_k, "above_k": high_c - setpoint_c}
