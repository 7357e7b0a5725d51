"""What sets the compressor's speed in BOPTEST."""

from datetime import datetime
from typing import Protocol

from boptest_case import Thermometers
from hems_process import HemsProcess
from meters import Meters


class Controller(Protocol):
    def speed(self, time: datetime, now: Thermometers, last_step: Meters | None) -> float | None:
        """From 0 to 1. None leaves the speed to the test case's PI."""


class Baseline:
    def speed(self, time: datetime, now: Thermometers, last_step: Meters | None) -> None:
        return None


class Thermostat:
    """Full speed or none, just above the lower edge of the occupied band."""

    ON_BELOW_C = 21.1
    OFF_ABOVE_C = 21.2

    def __init__(self) -> None:
        self._speed = 0.0

    def speed(self, time: datetime, now: Thermometers, last_step: Meters | None) -> float:
        if now.room_c < self.ON_BELOW_C:
            self._speed = 1.0
        elif now.room_c > self.OFF_ABOVE_C:
            self._speed = 0.0
        return self._speed


class HemsControl:
    """Hems asks for heat and the model takes a speed. This stands in for the loop by which a real unit links them."""

    FIRST_GUESS_KW = 10.0
    LEAST_TELLING_KW = 1.0
    SMOOTHING = 0.5

    def __init__(self, hems: HemsProcess) -> None:
        self._hems = hems
        self._full_speed_kw = self.FIRST_GUESS_KW
        self._speed: float | None = None

    def speed(self, time: datetime, now: Thermometers, last_step: Meters | None) -> float | None:
        if self._speed and last_step and last_step.heat_kw > self.LEAST_TELLING_KW:
            self._full_speed_kw += self.SMOOTHING * (last_step.heat_kw / self._speed - self._full_speed_kw)
        heat_kw = self._hems.ask(time, round(now.outdoor_c, 2), now.room_c, last_step)
        self._speed = None if heat_kw is None else round(min(heat_kw / self._full_speed_kw, 1.0), 2)
        return self._speed
