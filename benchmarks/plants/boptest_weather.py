"""Turns the model's weather file, an hourly Modelica table, into one for Hems."""

from pathlib import Path

from boptest_case import YEAR_DAYS, time_at
from failure import BadInput
from meters import DAY_S
from tables import write_table

QUARTER_HOUR_S = 900
YEAR_HOURS = YEAR_DAYS * 24
DRY_BULB, GLOBAL, DIFFUSE, WIND = 1, 8, 10, 16  # Columns of the table.

# Radiation is the mean of the hour before its stamp, so the model reads it half an hour ahead.
RADIATION_LEAD_S = 1800


def weather_row(second: float, temp_c: float, ghi: float, dhi: float, wind: float) -> dict[str, object]:
    return {
        "time": time_at(second),
        "temp_c": f"{temp_c:.2f}",
        "ghi_w_m2": f"{ghi:.0f}",
        "dhi_w_m2": f"{min(dhi, ghi):.0f}",
        "wind_m_s": f"{wind:.1f}",
    }


def convert_weather(source: Path, target: Path) -> Path:
    hours = _read_hours(source)

    def value(column: int, second: float) -> float:
        hour = int(second // 3600)
        weight = second / 3600 - hour
        return (1 - weight) * hours[hour % YEAR_HOURS][column] + weight * hours[(hour + 1) % YEAR_HOURS][column]

    def row(start: int) -> dict[str, object]:
        middle = start + QUARTER_HOUR_S / 2
        sun = middle + RADIATION_LEAD_S
        return weather_row(start, value(DRY_BULB, middle), value(GLOBAL, sun), value(DIFFUSE, sun), value(WIND, middle))

    return write_table(target, map(row, range(0, YEAR_DAYS * DAY_S, QUARTER_HOUR_S)))


def _read_hours(path: Path) -> list[list[float]]:
    lines = path.read_text(errors="replace").splitlines()
    try:
        hours = [[float(cell) for cell in line.split()] for line in lines if line[:1].isdigit()]
    except ValueError:
        hours = []
    if len(hours) != YEAR_HOURS or any(len(hour) <= WIND for hour in hours):
        raise BadInput(f"{path}: this is not a Modelica weather table of {YEAR_HOURS} hours. Give Brussels.mos.")
    return hours
