# mypy: disable-error-code="import-not-found,import-untyped"
"""Integrates an FMI 2 model-exchange FMU by exponential Euler, which stays stable in a stiff building model.

    x(t + h) = x(t) + P f(x, t),  where  P = (exp(J h) - I) / J  and  J = df/dx
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from ctypes import POINTER, c_double
from pathlib import Path
from typing import Any

import fmpy
import numpy as np
import scipy.linalg
from fmpy.fmi1 import FMICallException
from fmpy.fmi2 import FMU2Model

from failure import BadInput, RunFailed

TOLERANCE = 1e-6
RELATIVE_NUDGE = 1e-6
SMALLEST_STATE = 1e-3


class FmuStepper:
    def __init__(self, folder: Path, inputs: Sequence[str], outputs: Sequence[str], start_s: int, tick_s: int) -> None:
        description = _describe(folder)
        self._references = {variable.name: variable.valueReference for variable in description.modelVariables}
        if missing := [name for name in (*inputs, *outputs) if name not in self._references]:
            raise BadInput(f"{folder}: the FMU lacks {', '.join(missing)}. The README lists what it must offer.")

        self.time_s = start_s
        self._tick_s = tick_s
        self._output_names = outputs
        self._x = np.zeros(description.numberOfContinuousStates)
        self._indicator_count = description.numberOfEventIndicators
        self._propagators: dict[Hashable, Any] = {}
        try:
            self._fmu = FMU2Model(guid=description.guid, unzipDirectory=str(folder.resolve()), instanceName="house",
                                  modelIdentifier=description.modelExchange.modelIdentifier)
        except Exception as error:  # fmpy raises no narrower type.
            raise BadInput(f"{folder}: the FMU cannot be loaded on this machine. {error}") from None
        with self._reporting():
            self._fmu.instantiate()
            self._fmu.setupExperiment(tolerance=TOLERANCE, startTime=start_s)
            self._fmu.enterInitializationMode()
            self._fmu.exitInitializationMode()
            self._finish_event()

    def set_inputs(self, values: Mapping[str, float]) -> None:
        with self._reporting():
            self._fmu.enterEventMode()
            self._fmu.setReal([self._references[name] for name in values], list(values.values()))
            self._finish_event()

    def tick(self, regime: Hashable) -> dict[str, float]:
        """Returns the outputs at the tick's end, before any event there. Ticks of one regime share a Jacobian."""
        with self._reporting():
            if regime not in self._propagators:
                self._propagators[regime] = self._propagator()
            self._x += self._propagators[regime] @ self._derivatives()
            self.time_s += self._tick_s
            self._fmu.setTime(self.time_s)
            self._move_to(self._x)
            self.outputs = reached = self._read_outputs()

            # A calendar switches exactly on the hour, where its indicator may only touch zero.
            timed = self.time_s >= self._next_event_s or self.time_s % 3600 == 0
            if timed or not np.array_equal(self._indicator_signs(), self._signs):
                self._fmu.enterEventMode()
                self._finish_event()
            return reached

    def _finish_event(self) -> None:
        while True:
            unsettled, ended, _, _, has_next, next_s = self._fmu.newDiscreteStates()
            if ended:
                raise RunFailed(f"The FMU ended the simulation at second {self.time_s}.")
            if not unsettled:
                break
        self._next_event_s: float = next_s if has_next and next_s > self.time_s else float("inf")
        self._fmu.enterContinuousTimeMode()
        self._fmu.getContinuousStates(*_buffer(self._x))
        self._signs = self._indicator_signs()
        self.outputs = self._read_outputs()

    def _propagator(self) -> Any:
        """P is the upper right block of exp([[J, I], [0, 0]] h), which holds even if J is singular."""
        size = len(self._x)
        unmoved = self._derivatives()
        columns = []
        for index, value in enumerate(self._x):
            nudge = RELATIVE_NUDGE * max(abs(value), SMALLEST_STATE)
            moved = self._x.copy()
            moved[index] += nudge
            self._move_to(moved)
            columns.append((self._derivatives() - unmoved) / nudge)
        self._move_to(self._x)
        augmented = np.block([[np.column_stack(columns), np.identity(size)], [np.zeros((size, 2 * size))]])
        return scipy.linalg.expm(augmented * self._tick_s)[:size, size:]

    def _move_to(self, x: Any) -> None:
        self._fmu.setContinuousStates(*_buffer(x))

    def _derivatives(self) -> Any:
        derivatives = np.empty_like(self._x)
        self._fmu.getDerivatives(*_buffer(derivatives))
        return derivatives

    def _indicator_signs(self) -> Any:
        indicators = np.empty(self._indicator_count)
        self._fmu.getEventIndicators(*_buffer(indicators))
        return indicators > 0

    def _read_outputs(self) -> dict[str, float]:
        values = self._fmu.getReal([self._references[name] for name in self._output_names])
        return dict(zip(self._output_names, values, strict=True))

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except FMICallException as error:
            raise RunFailed(f"The FMU failed at second {self.time_s}: {error}") from None


def _describe(folder: Path) -> Any:
    try:
        description = fmpy.read_model_description(str(folder), validate=False)
    except Exception as error:  # fmpy raises no narrower type.
        raise BadInput(f"{folder}: modelDescription.xml cannot be read. {error}") from None
    if description.fmiVersion != "2.0" or description.modelExchange is None:
        raise BadInput(f"{folder}: this is not an FMI 2.0 FMU for model exchange.")
    return description


def _buffer(array: Any) -> tuple[Any, int]:
    return array.ctypes.data_as(POINTER(c_double)), len(array)
