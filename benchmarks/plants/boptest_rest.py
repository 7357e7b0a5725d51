"""BOPTEST's model behind its REST service, which also gives the forecasts and the indicators."""

from pathlib import Path
from statistics import fmean

from boptest_case import FIRST_DAYS, RUNNING_KW, TEST_DAYS, Kpis, Period, Thermometers, time_at
from boptest_client import BoptestClient
from boptest_weather import QUARTER_HOUR_S, weather_row
from failure import RunFailed
from meters import DAY_S, STEP_S, Meters
from tables import write_table

ZERO_C_K = 273.15
ELECTRIC_POINTS = ("reaPHeaPum_y", "reaPFan_y", "reaPPumEmi_y")
METER_POINTS = ("reaQHeaPumCon_y", "reaTSup_y", "reaTRet_y", *ELECTRIC_POINTS)
WEATHER_POINTS = ("TDryBul", "HGloHor", "HDifHor", "winSpe")
LOOK_AHEAD_S = 7 * DAY_S  # Past the end of the run, so that the last plans see as far as the others.
SCENARIO_PERIODS = {Period.of(day, TEST_DAYS, lead_days=0): f"{name}_heat_day" for name, day in FIRST_DAYS.items()}


class RestSimulator:
    def __init__(self, client: BoptestClient, period: Period, tariff: str) -> None:
        self._client = client
        self._period = period
        self._price_point = "PriceElectricPower" + tariff.title().replace("_", "")
        client.call("PUT", "step", {"step": STEP_S})
        if period in SCENARIO_PERIODS:
            scenario = {"electricity_price": tariff, "time_period": SCENARIO_PERIODS[period]}
            self._now = client.call("PUT", "scenario", scenario)["time_period"]
        else:
            client.call("PUT", "scenario", {"electricity_price": tariff})
            start = {"start_time": period.takeover_s, "warmup_period": period.takeover_s - period.warm_up_s}
            self._now = client.call("PUT", "initialize", start)
        self._require_time(period.takeover_s)

    def thermometers(self) -> Thermometers:
        return Thermometers(
            room_c=self._now["reaTZon_y"] - ZERO_C_K,
            outdoor_c=self._now["weaSta_reaWeaTDryBul_y"] - ZERO_C_K,
        )

    def advance(self, speed: float | None) -> Meters:
        start_s = self._now["time"]
        # An input keeps its last value, so handing back to the PI has to be said.
        inputs = {"oveHeaPumY_u": speed or 0.0, "oveHeaPumY_activate": int(speed is not None)}
        self._now = self._client.call("POST", "advance", inputs)
        self._require_time(start_s + STEP_S)

        # Hems wants means. The sample at the step's start still belongs to the step before.
        query = {"point_names": METER_POINTS, "start_time": start_s + 1, "final_time": self._now["time"]}
        samples = self._client.call("PUT", "results", query)
        mean = {point: fmean(samples[point]) for point in METER_POINTS}
        electric_kw = sum(mean[point] for point in ELECTRIC_POINTS) / 1000
        return Meters(
            heat_kw=mean["reaQHeaPumCon_y"] / 1000,
            heat_pump_kw=electric_kw,
            flow_c=mean["reaTSup_y"] - ZERO_C_K,
            return_c=mean["reaTRet_y"] - ZERO_C_K,
            compressor_running=electric_kw > RUNNING_KW,
        )

    def kpis(self) -> Kpis:
        if self._now["time"] == self._period.takeover_s:
            return Kpis(0.0, 0.0, 0.0)  # The service counts from here, and has nothing to integrate yet.
        totals = self._client.call("GET", "kpi")
        return Kpis(totals["cost_tot"], totals["ener_tot"], totals["tdis_tot"])

    def write_forecasts(self, folder: Path) -> tuple[Path, Path]:
        horizon_s = self._period.end_s + LOOK_AHEAD_S - self._now["time"]
        query = {"point_names": [*WEATHER_POINTS, self._price_point], "horizon": horizon_s, "interval": QUARTER_HOUR_S}
        forecast = self._client.call("PUT", "forecast", query)
        weather = []
        prices = []
        for index, second in enumerate(forecast["time"][:-1]):
            # The service gives the weather at instants, and Hems takes means.
            temp_k, ghi, dhi, wind = (fmean(forecast[point][index : index + 2]) for point in WEATHER_POINTS)
            weather.append(weather_row(second, temp_k - ZERO_C_K, ghi, dhi, wind))
            eur_per_kwh = forecast[self._price_point][index]
            prices.append({"time": time_at(second), "price_eur_mwh": round(eur_per_kwh * 1000, 3)})
        return write_table(folder / "weather.csv", weather), write_table(folder / "prices.csv", prices)

    def _require_time(self, second: float) -> None:
        """Past the end of a scenario the service answers with success and no measurements."""
        if not self._now or abs(self._now["time"] - second) > 0.5:
            raise RunFailed(f"BOPTEST did not get to second {second:.0f}.")
