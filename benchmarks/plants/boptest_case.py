"""Facts about the test case bestest_hydronic_heat_pump, and what a simulator of it must offer."""

from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Protocol

from meters import DAY_S, Meters

NAME = "bestest_hydronic_heat_pump"
FLOOR_M2 = 192
YEAR_DAYS = 365
TEST_DAYS = 14
WARM_UP_DAYS = 7
FIRST_DAYS = {"peak": 16, "typical": 108}
TARIFFS = ("constant", "dynamic", "highly_dynamic")

# The model's clock starts with 2019 in Brussels, and knows no summer time.
LOCAL_TIME = timezone(timedelta(hours=1))
CLOCK_START = datetime(2019, 1, 1, tzinfo=LOCAL_TIME)

# The fan and the pump alone draw about 0.5 kW, and only while the compressor runs.
RUNNING_KW = 0.1


def time_at(second: float) -> datetime:
    return CLOCK_START + timedelta(seconds=second)


@dataclass(frozen=True)
class Period:
    """Seconds on the model's clock. The test case's PI heats from the warm-up to the takeover."""

    warm_up_s: int
    takeover_s: int
    test_s: int
    end_s: int

    @staticmethod
    def of(first_day: int, days: int, lead_days: int) -> "Period":
        return Period(
            warm_up_s=max(0, first_day - max(lead_days, WARM_UP_DAYS)) * DAY_S,
            takeover_s=max(0, first_day - lead_days) * DAY_S,
            test_s=first_day * DAY_S,
            end_s=(first_day + days) * DAY_S,
        )


@dataclass(frozen=True)
class Kpis:
    """BOPTEST's indicators under its own names: EUR/m², kWh/m² and K·h."""

    cost_tot: float
    ener_tot: float
    tdis_tot: float

    def since(self, earlier: "Kpis") -> "Kpis":
        return Kpis(
            cost_tot=round(self.cost_tot - earlier.cost_tot, 4),
            ener_tot=round(self.ener_tot - earlier.ener_tot, 3),
            tdis_tot=round(self.tdis_tot - earlier.tdis_tot, 2),
        )


@dataclass(frozen=True)
class Thermometers:
    room_c: float
    outdoor_c: float


class Simulator(Protocol):
    """It is warmed up when it is made, and stands at the takeover."""

    def thermometers(self) -> Thermometers: ...

    def advance(self, speed: float | None) -> Meters:
        """One step at a compressor speed from 0 to 1. None leaves the speed to the PI."""

    def kpis(self) -> Kpis:
        """Running totals, of which only differences count."""

    def write_forecasts(self, folder: Path) -> tuple[Path, Path]:
        """Returns a weather file and a price file for Hems."""
