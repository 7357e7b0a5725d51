"""What sets the flow temperature in i4b: Hems, the unit's plain curve, or a tuned curve with a room sensor."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from hems_process import HemsProcess
from i4b_house import SETPOINT_C, Conditions, Control, House, Run, State, simulate
from i4b_site import Sheet, emitter_w_k, loss_w_k
from meters import Meters

OFF_C = 0.0
ROOM_INFLUENCE_K_PER_K = 5
SLOPES_K = (-5, -2, 5, 15, 30)  # Added to the curve's flow temperature on the coldest day.
LEVEL_RANGE_K = (-12.0, 20.0)
BISECTIONS = 9

# Without it, rounding could put a request for exactly the least heat below it, where the unit stays off.
ROUNDING_MARGIN = 1e-6

# The flow temperature for an outdoor temperature and a slope.
Curve = Callable[[float, float], float]


@dataclass(frozen=True)
class TunedCurve:
    slope_k: float
    level_k: float
    run: Run


def plain_curve(house: House, sheet: Sheet) -> Control:
    """The flow temperature that covers the steady loss on the data sheet. It knows neither the room nor the gains."""
    flow_k_per_k = loss_w_k(sheet) * (1 / emitter_w_k(sheet) + 1 / (house.water_kw_k * 1000))

    def control(now: Conditions, state: State, last_step: Meters | None) -> float:
        if now.outdoor_c >= sheet["T_amb_lim"]:
            return OFF_C
        return SETPOINT_C + flow_k_per_k * (SETPOINT_C - now.outdoor_c)

    return control


def hems_control(hems: HemsProcess, house: House, own_control: Control) -> Control:
    def control(now: Conditions, state: State, last_step: Meters | None) -> float:
        heat_kw = hems.ask(now.time, now.outdoor_c, state.room_c, last_step)
        if heat_kw is None:
            return own_control(now, state, last_step)
        return state.return_c + heat_kw * (1 + ROUNDING_MARGIN) / house.water_kw_k

    return control


def tune_curve(house: House, sheet: Sheet, steps: Sequence[Conditions], curve: Curve, cold_kh: float) -> TunedCurve:
    """The cheapest setting, in hindsight, that is no colder than `cold_kh`. If there is none, the least cold."""
    flow_c = cache(curve)

    def attempt(slope_k: float, level_k: float) -> TunedCurve:
        def control(now: Conditions, state: State, last_step: Meters | None) -> float:
            if now.outdoor_c >= sheet["T_amb_lim"]:
                return OFF_C
            return flow_c(now.outdoor_c, slope_k) + level_k + ROOM_INFLUENCE_K_PER_K * (SETPOINT_C - state.room_c)

        return TunedCurve(slope_k, level_k, simulate(house, steps, control))

    def lowest_level(slope_k: float) -> TunedCurve:
        too_low_k, enough_k = LEVEL_RANGE_K
        found = None
        for _ in range(BISECTIONS):
            tried = attempt(slope_k, (too_low_k + enough_k) / 2)
            if tried.run.cold_kh > cold_kh:
                too_low_k = tried.level_k
            else:
                enough_k = tried.level_k
                found = tried
        return found or attempt(slope_k, enough_k)

    return min(map(lowest_level, SLOPES_K), key=lambda tuned: (max(tuned.run.cold_kh, cold_kh), tuned.run.bill_eur))
