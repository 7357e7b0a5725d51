"""Weather and prices for a run of i4b, from files."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import pairwise
from pathlib import Path

from failure import BadInput
from i4b_house import Conditions
from i4b_site import retail_eur_per_kwh
from meters import STEP_S
from tables import Table, read_table, stamp

STEP = timedelta(seconds=STEP_S)


def read_weather(path: Path, days: int) -> Table:
    """Returns the first days of a file whose rows are evenly spaced."""
    table = read_table(path, ["temp_c", "ghi_w_m2"], optional=["dhi_w_m2"])
    end = table.times[0] + timedelta(days=days)
    table.require(table.times[0], end)
    interval = table.times[1] - table.times[0]
    if interval % STEP or timedelta(hours=1) % interval:
        raise BadInput(f"{path}: the rows are {interval} apart; expected 5, 10, 15, 20, 30 or 60 minutes.")
    count = (end - table.times[0]) // interval
    for before, time in pairwise(table.times[:count]):
        if time - before != interval:
            raise BadInput(f"{path}: the row after {stamp(before)} is {stamp(time)}. Fill the gap.")
    return Table(path, table.times[:count], {name: values[:count] for name, values in table.columns.items()})


def read_prices(path: Path, weather: Table, days: int) -> Table:
    table = read_table(path, ["price_eur_mwh"])
    table.require(weather.times[0], weather.times[0] + timedelta(days=days))
    return table


def conditions(weather: Table, gains_w: Sequence[float], prices: Table) -> list[Conditions]:
    """`gains_w` has a value for each row of the weather."""
    steps_per_row = (weather.times[1] - weather.times[0]) // STEP
    steps = []
    for start, outdoor_c, gain_w in zip(weather.times, weather.columns["temp_c"], gains_w, strict=True):
        for index in range(steps_per_row):
            time = start + index * STEP
            steps.append(Conditions(time, outdoor_c, gain_w, retail_eur_per_kwh(prices.at("price_eur_mwh", time))))
    return steps
