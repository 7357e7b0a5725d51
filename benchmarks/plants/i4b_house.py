"""One of i4b's houses in given weather, stepped under any control of its flow temperature."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from operator import mul
from typing import NamedTuple, Protocol

from meters import STEP_H, Meters, operation

SETPOINT_C = 20
RUNNING_KW = 0.1


class State(NamedTuple):
    room_c: float
    wall_c: float
    return_c: float


START = State(room_c=SETPOINT_C + 0.5, wall_c=12.0, return_c=SETPOINT_C + 6.0)


@dataclass(frozen=True)
class Conditions:
    """What holds during one step."""

    time: datetime
    outdoor_c: float
    gains_w: float
    eur_per_kwh: float


# Given the last step's meters, returns the flow temperature to ask for. One below the return means off.
Control = Callable[[Conditions, State, Meters | None], float]


class HeatPump(Protocol):
    """The part of i4b's heat pump that is used here, under its names."""

    def check_hp(self, flow_c: float, return_c: float, /) -> float:
        """The flow temperature within the unit's least and most heat."""

    def COP(self, flow_c: float, outdoor_c: float, /) -> float: ...


@dataclass(frozen=True)
class House:
    """The model is linear. Both matrices act on (room, wall, return, flow, outdoor, gains) at a step's start."""

    to_end: Sequence[Sequence[float]]
    to_mean: Sequence[Sequence[float]]
    water_kw_k: float
    pump: HeatPump

    def step(self, state: State, asked_c: float, now: Conditions) -> tuple[State, float, Meters]:
        """Returns the next state, the mean room temperature and the meters."""
        flow_c = float(self.pump.check_hp(asked_c, state.return_c))
        if flow_c <= state.return_c + 1e-9:
            flow_c = self._resting_flow_c(state, now)
        start = (*state, flow_c, now.outdoor_c, now.gains_w)
        mean = _apply(self.to_mean, start)
        heat_kw = max(self.water_kw_k * (flow_c - mean.return_c), 0.0)
        electric_kw = heat_kw / float(self.pump.COP(flow_c, now.outdoor_c))
        meters = Meters(heat_kw, electric_kw, flow_c, mean.return_c, heat_kw > RUNNING_KW)
        return _apply(self.to_end, start), mean.room_c, meters

    def _resting_flow_c(self, state: State, now: Conditions) -> float:
        """The water always circulates. It carries no heat if the flow equals the step's mean return."""
        without_flow_c = _apply(self.to_mean, (*state, 0.0, now.outdoor_c, now.gains_w)).return_c
        return_per_flow = self.to_mean[2][3]
        return without_flow_c / (1 - return_per_flow)


@dataclass(frozen=True)
class Run:
    rooms_c: list[float]
    meters: list[Meters]
    bill_eur: float
    cold_kh: float

    def summary(self) -> dict[str, object]:
        return {
            "bill_eur": round(self.bill_eur, 2),
            "cold_kh": round(self.cold_kh, 2),
            "room_min_c": round(min(self.rooms_c), 2),
            **operation(self.meters),
        }


def simulate(house: House, steps: Sequence[Conditions], control: Control) -> Run:
    state = START
    meters = None
    rooms_c = []
    all_meters = []
    bill_eur = 0.0
    for now in steps:
        state, room_c, meters = house.step(state, control(now, state, meters), now)
        rooms_c.append(room_c)
        all_meters.append(meters)
        bill_eur += meters.heat_pump_kw * STEP_H * now.eur_per_kwh
    cold_kh = sum(SETPOINT_C - room_c for room_c in rooms_c if room_c < SETPOINT_C) * STEP_H
    return Run(rooms_c, all_meters, bill_eur, cold_kh)


def _apply(matrix: Sequence[Sequence[float]], vector: Sequence[float]) -> State:
    return State(*[sum(map(mul, row, vector)) for row in matrix])
