"""The site file that an installer would write from the data sheet of an i4b building."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hems_process import ZONE
from i4b_house import SETPOINT_C

# A German household's dynamic tariff.
SURCHARGE_EUR_KWH = 0.15
VAT = 0.19

# i4b gives every house the same linear emitter for each m², with 6.5 l of water, and the same least heat.
EMITTER_W_M2_K = 4.4
EMITTER_KWH_M2_K = 0.0075
LEAST_HEAT_KW = 2

DESIGN_DIFFERENCE_K = 32.5  # From the room to the coldest outdoor air.
RADIATOR_RATING_K = 45  # The excess over the room at which the radiators' output is stated.
MOST_FLOOR_LOSS_W_M2_K = 1.5  # A house that loses more has radiators.

Sheet = Mapping[str, Any]


@dataclass(frozen=True)
class Place:
    latitude: float
    longitude: float
    time_zone: str


def loss_w_k(sheet: Sheet) -> float:
    return float(sheet["H_ve"] + sheet["H_tr"])


def emitter_w_k(sheet: Sheet) -> float:
    return EMITTER_W_M2_K * float(sheet["area_floor"])


def retail_eur_per_kwh(spot_eur_mwh: float) -> float:
    return (spot_eur_mwh / 1000 + SURCHARGE_EUR_KWH) * (1 + VAT)


def site_file(sheet: Sheet, place: Place, internal_gain_w: float) -> dict[str, object]:
    has_floor_heating = loss_w_k(sheet) / sheet["area_floor"] < MOST_FLOOR_LOSS_W_M2_K
    max_heat_kw = round(loss_w_k(sheet) * DESIGN_DIFFERENCE_K / 1000)
    zone = {
        "name": ZONE,
        "room_capacity_kwh_k": sheet["c_bldg"] * sheet["area_floor"] / 1000,
        "loss_w_k": loss_w_k(sheet),
        "internal_gain_w": internal_gain_w,
        "windows": [_window(window) for window in sheet["windows"] if window["area"] > 0],
        "comfort": {"setpoint_c": SETPOINT_C, "below_k": 0, "above_k": 6},
        **(_floor(sheet) if has_floor_heating else _radiators(sheet)),
    }
    # Two points on the COP curve of i4b's air-to-water unit.
    cop, flow_c = (3.8, 35) if has_floor_heating else (2.55, 50)
    return {
        "version": 1,
        "site": {"id": "i4b", "latitude": place.latitude, "longitude": place.longitude, "time_zone": place.time_zone},
        "control": {"objective": "cost", "learning": True},
        "zones": [zone],
        "heat_pump": {
            "control": "power",
            "max_heat_kw": max_heat_kw,
            "min_load": LEAST_HEAT_KW / max_heat_kw,
            "rated": {"cop": cop, "source_c": 2, "flow_c": flow_c},
        },
        "tariff": {"import": {"spot": True, "surcharge_per_kwh": SURCHARGE_EUR_KWH, "vat": VAT}},
    }


def _window(window: Mapping[str, float]) -> dict[str, float]:
    return {
        "area_m2": window["area"],
        "azimuth_deg": window["azimuth"],
        "tilt_deg": window["tilt"],
        "g_direct": window["g_value"],
        "g_diffuse": window["g_value"],
        "unshaded": round(1 - window["c_frame"] * window["c_shade"], 3),
    }


def _floor(sheet: Sheet) -> dict[str, object]:
    return {
        "slab_capacity_kwh_k": EMITTER_KWH_M2_K * sheet["area_floor"],
        "slab_to_room_w_k": emitter_w_k(sheet),
        "water_to_slab_w_k": 2000,
        "slab_max_c": 35,
    }


def _radiators(sheet: Sheet) -> dict[str, object]:
    return {"radiators": {"rated_kw": emitter_w_k(sheet) * RADIATOR_RATING_K / 1000, "exponent": 1, "max_c": 70}}
