# mypy: disable-error-code="import-not-found,import-untyped"
"""Everything that is taken from i4b itself. Its checkout must be on the import path."""

import sys
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

# pvlib imports h5py for tables that are not read here, so it need not be installed.
if find_spec("h5py") is None:
    sys.modules["h5py"] = ModuleType("h5py")

import data.buildings
import numpy as np
import pandas as pd
import pvlib
import scipy.linalg
from src.controller.heatcurve import Heatingcurve
from src.disturbances import get_int_gains, get_solar_gains
from src.models import Building, Heatpump_AW
from src.simulator import Model_simulator

from failure import BadInput, RunFailed
from i4b_house import SETPOINT_C, Conditions, House, State
from i4b_site import Place, Sheet
from meters import STEP_S
from tables import Table

ALTITUDE_M = 200
USUAL_FLOW_KG_S = 0.25  # The default of i4b's heat pump, for a data sheet that names none.
OCCUPANCY_PROFILE = "data/profiles/InternalGains/ResidentialDetached.csv"
STEP_TOLERANCE_K = 0.05

# Near the horizon, dividing by the cosine of the zenith angle would blow up any error in the file.
LOWEST_SUN_ZENITH_DEG = 87
MOST_BEAM_W_M2 = 1000


def data_sheet(name: str, place: Place) -> Sheet:
    if name not in data.buildings.__all__:
        raise BadInput(f"i4b has no building {name}. It has {', '.join(data.buildings.__all__)}.")
    position = {"lat": place.latitude, "long": place.longitude, "altitude": ALTITUDE_M, "timezone": place.time_zone}
    return {"mdot_hp": USUAL_FLOW_KG_S, **getattr(data.buildings, name), "position": position}


def curve_flow_c(outdoor_c: float, slope_k: float) -> float:
    flow_c, _ = Heatingcurve(T_room_set=SETPOINT_C).calc(outdoor_c, offset_T_flow_nom=slope_k)
    return float(flow_c)


def build_house(sheet: Sheet, sample: Conditions) -> House:
    """Solves i4b's linear 4R3C equations exactly over a step, and checks one step against its own integrator."""
    building = Building(sheet, sheet["mdot_hp"], method="4R3C")
    pump = Heatpump_AW(sheet["mdot_hp"])

    # Three states, three inputs that stay constant, and three integrals that end as the states' means.
    rates = np.zeros((9, 9))
    for column, unit in enumerate(np.identity(6)):
        rates[:3, column] = building.calc(0, unit[:3], unit[3:])
    rates[6:, :3] = np.identity(3) / STEP_S
    solution = scipy.linalg.expm(rates * STEP_S)[:, :6]
    house = House(solution[:3].tolist(), solution[6:].tolist(), sheet["mdot_hp"] * pump.c_water / 1000, pump)

    state = State(room_c=19.0, wall_c=11.0, return_c=27.0)
    ours, _, meters = house.step(state, 36.0, sample)
    theirs = Model_simulator(pump, building, STEP_S).get_next_state(
        {"T_room": state.room_c, "T_wall": state.wall_c, "T_hp_ret": state.return_c},
        meters.flow_c,
        {"T_amb": sample.outdoor_c, "Qdot_gains": sample.gains_w},
    )["state"]
    if not np.allclose(ours, [theirs["T_room"], theirs["T_wall"], theirs["T_hp_ret"]], atol=STEP_TOLERANCE_K):
        raise RunFailed("A step differs from that of i4b's integrator. Is this checkout's 4R3C model still linear?")
    return house


def gains_w(checkout: Path, sheet: Sheet, weather: Table) -> tuple[list[float], float]:
    """Returns the gain from sun and residents for each row of the weather, and the residents' mean gain."""
    position = sheet["position"]
    half_row = (weather.times[1] - weather.times[0]) / 2
    middles = pd.DatetimeIndex([time + half_row for time in weather.times]).tz_convert(position["timezone"])
    zenith = pvlib.solarposition.get_solarposition(middles, position["lat"], position["long"])["zenith"]

    ghi = pd.Series(weather.columns["ghi_w_m2"], middles)
    if "dhi_w_m2" in weather.columns:
        dhi = pd.Series(weather.columns["dhi_w_m2"], middles)
    else:
        dhi = pvlib.irradiance.erbs(ghi, zenith, middles)["dhi"]
    dni = ((ghi - dhi) / np.cos(np.deg2rad(zenith))).clip(0, MOST_BEAM_W_M2)
    dni[zenith >= LOWEST_SUN_ZENITH_DEG] = 0.0

    sun = get_solar_gains(pd.DataFrame({"ghi": ghi, "dhi": dhi, "dni": dni}), sheet)
    residents = get_int_gains(middles, checkout / OCCUPANCY_PROFILE, sheet["area_floor"])["Qdot_tot"]
    return (sun + residents).tolist(), float(residents.mean())
