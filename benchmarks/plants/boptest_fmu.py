"""BOPTEST's model from a local FMU, with the indicators worked out here."""

from pathlib import Path

from boptest_case import FLOOR_M2, RUNNING_KW, Kpis, Period, Thermometers, time_at
from boptest_weather import convert_weather
from failure import BadInput
from meters import DAY_S, STEP_H, STEP_S, Meters
from tables import read_table

INPUTS = ("u", "act")
OUTPUTS = ("TZon", "TOut", "TSup", "TRet", "Lo", "Hi", "Qcon", "Php", "Paux")
TICK_S = 150
TICKS_PER_STEP = STEP_S // TICK_S


class FmuSimulator:
    def __init__(self, folder: Path, period: Period, prices: Path, weather: Path | None) -> None:
        if not (folder / "modelDescription.xml").is_file():
            raise BadInput(f"{folder}: there is no modelDescription.xml. Unzip the FMU, and name its folder.")
        self._weather = weather
        self._prices = read_table(prices, ["price_eur_mwh"])
        self._prices.require(time_at(period.warm_up_s), time_at(period.end_s))
        try:
            from fmu_stepper import FmuStepper
        except ImportError as error:
            raise BadInput(f"--fmu needs fmpy, numpy and scipy, and this Python lacks {error.name}.") from None

        self._model = FmuStepper(folder, INPUTS, OUTPUTS, period.warm_up_s, TICK_S)
        self._speed: float | None = None
        self._cost_eur = 0.0
        self._electric_kwh = 0.0
        self._discomfort_kh = 0.0
        while self._model.time_s < period.takeover_s:
            self.advance(None)

    def thermometers(self) -> Thermometers:
        return Thermometers(room_c=self._model.outputs["TZon"], outdoor_c=self._model.outputs["TOut"])

    def advance(self, speed: float | None) -> Meters:
        if speed != self._speed:
            self._model.set_inputs({"u": 0.0, "act": 0.0} if speed is None else {"u": speed, "act": 1.0})
            self._speed = speed
        eur_per_kwh = self._prices.at("price_eur_mwh", time_at(self._model.time_s)) / 1000
        ticks = [self._tick() for _ in range(TICKS_PER_STEP)]
        mean = {name: sum(tick[name] for tick in ticks) / TICKS_PER_STEP for name in OUTPUTS}

        electric_kw = (mean["Php"] + mean["Paux"]) / 1000
        self._electric_kwh += electric_kw * STEP_H
        self._cost_eur += electric_kw * STEP_H * eur_per_kwh
        return Meters(mean["Qcon"] / 1000, electric_kw, mean["TSup"], mean["TRet"], electric_kw > RUNNING_KW)

    def kpis(self) -> Kpis:
        return Kpis(self._cost_eur / FLOOR_M2, self._electric_kwh / FLOOR_M2, self._discomfort_kh)

    def write_forecasts(self, folder: Path) -> tuple[Path, Path]:
        assert self._weather
        return convert_weather(self._weather, folder / "weather.csv"), self._prices.path

    def _tick(self) -> dict[str, float]:
        """Returns the mean outputs."""
        start = self._model.outputs
        # The Jacobian changes with the water's flow and with the PI's loop, and slowly with the weather.
        water_flows = start["Paux"] / 1000 > RUNNING_KW
        end = self._model.tick(regime=(water_flows, self._speed is None, self._model.time_s // DAY_S))
        mean = {name: (start[name] + end[name]) / 2 for name in OUTPUTS}
        outside_band_k = max(start["Lo"] - mean["TZon"], mean["TZon"] - start["Hi"], 0.0)
        self._discomfort_kh += outside_band_k * TICK_S / 3600
        return mean
