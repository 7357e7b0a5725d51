import json
import os
from pathlib import Path

from adapter_case import AdapterCase, needs_hems
from failure import BadInput
from hems_process import start_hems
from i4b_conditions import conditions, read_prices, read_weather
from i4b_controllers import hems_control, plain_curve, tune_curve
from i4b_house import START, House, simulate
from i4b_site import Place, emitter_w_k, loss_w_k, site_file
from meters import STEP_H

WINDOW = {"area": 10, "azimuth": 180, "tilt": 90, "g_value": 0.5, "c_frame": 0.3, "c_shade": 0.5}
SHEET = {"H_ve": 60, "H_tr": 140, "c_bldg": 50, "area_floor": 160, "T_amb_lim": 18,
         "windows": [WINDOW, {**WINDOW, "area": 0}]}
WATER_KW_K = 1.1


class ToyPump:
    def check_hp(self, flow_c: float, return_c: float) -> float:
        return flow_c if WATER_KW_K * (flow_c - return_c) >= 2 else return_c

    def COP(self, flow_c: float, outdoor_c: float) -> float:
        return 4.0


def toy_house() -> House:
    """Euler steps of a room of 8 kWh/K and 1.2 kWh/K of water. The wall plays no part."""
    loss = loss_w_k(SHEET) / 1000
    emitter = emitter_w_k(SHEET) / 1000
    rates = [
        [rate / 8 for rate in (-loss - emitter, 0, emitter, 0, loss, 0.001)],
        [0.0] * 6,
        [rate / 1.2 for rate in (emitter, 0, -emitter - WATER_KW_K, WATER_KW_K, 0, 0)],
    ]

    def after(hours: float) -> list[list[float]]:
        return [[(i == j) + rate * hours for j, rate in enumerate(row)] for i, row in enumerate(rates)]

    return House(after(STEP_H), after(STEP_H / 2), WATER_KW_K, ToyPump())


class I4bTests(AdapterCase):
    def setUp(self) -> None:
        super().setUp()
        self.hours = [f"2024-02-{1 + hour // 24:02}T{hour % 24:02}:00Z" for hour in range(96)]
        self.weather = self.write("weather.csv", "time,temp_c,ghi_w_m2", *(f"{time},0,0" for time in self.hours))
        self.prices = self.write("prices.csv", "time,price_eur_mwh", *(f"{time},50" for time in self.hours))
        weather = read_weather(self.weather, days=1)
        self.steps = conditions(weather, [0.0] * 24, read_prices(self.prices, weather, days=1))
        self.house = toy_house()
        self.curve = plain_curve(self.house, SHEET)

    def site(self, **changes: float) -> Path:
        return self.write("site.yaml", json.dumps(site_file({**SHEET, **changes}, Place(50, 8, "UTC"), 100)))

    def test_the_plain_curve_holds_the_setpoint_and_is_billed_with_surcharge_and_vat(self) -> None:
        run = simulate(self.house, self.steps * 5, self.curve)

        self.assertAlmostEqual(20, run.rooms_c[-1], delta=0.05)
        heat_kwh = sum(meters.heat_kw for meters in run.meters) * STEP_H
        self.assertAlmostEqual(heat_kwh / 4 * 0.2 * 1.19, run.bill_eur)

    def test_a_unit_at_rest_gives_no_heat(self) -> None:
        _, _, meters = self.house.step(START, START.return_c + 1, self.steps[0])

        self.assertAlmostEqual(meters.flow_c, meters.return_c)
        self.assertFalse(meters.compressor_running)

    def test_the_plain_curve_takes_over_while_hems_lets_go(self) -> None:
        with start_hems(self.scripted_hems, self.site(), self.weather, self.prices, []) as hems:
            run = simulate(self.house, self.steps, hems_control(hems, self.house, self.curve))

        curve_c = self.curve(self.steps[0], START, None)
        on_curve = [index for index, meters in enumerate(run.meters) if meters.flow_c == curve_c]
        self.assertEqual(list(range(72, 108)), on_curve)
        self.assertAlmostEqual(4, run.meters[-1].heat_kw, delta=0.05)
        self.assertEqual(3, hems.hands_off_h(self.steps[0].time, self.steps[-1].time))

    def test_the_tuned_curve_uses_the_discomfort_it_is_allowed(self) -> None:
        strict, lax = (tune_curve(self.house, SHEET, self.steps, lambda outdoor_c, slope_k: 28 + slope_k / 3, cold_kh)
                       for cold_kh in (1, 10))

        self.assertLessEqual(strict.run.cold_kh, 1)
        self.assertTrue(9 < lax.run.cold_kh <= 10, lax.run.cold_kh)
        self.assertLess(lax.run.bill_eur, strict.run.bill_eur)

    @needs_hems
    def test_hems_takes_the_site_files_for_a_floor_and_for_radiators(self) -> None:
        for transmission_w_k in (140, 400):
            site = self.site(H_tr=transmission_w_k)
            self.assertEqual(transmission_w_k == 400, "radiators" in site.read_text())
            with start_hems(os.environ["HEMS"], site, self.weather, self.prices, []) as hems:
                self.assertTrue(hems.ask(self.steps[0].time, 0, 18, None))

    def test_a_bad_weather_file_is_named_with_its_fault(self) -> None:
        header = "time,temp_c,ghi_w_m2"
        rows = [f"{time},0,0" for time in self.hours]
        for lines, pattern in [
            ([], ":1: there is no column time"),
            (["time,temp_c"], ":1: there is no column ghi_w_m2"),
            ([header, "2024-02-01 00:00,0,0"], ":2: .* not a time with an offset"),
            ([header, rows[0], f"{self.hours[1]},nan,0"], ":3: temp_c is 'nan'"),
            ([header, rows[1], rows[0]], ":3: .* Sort the rows"),
            ([header, *rows[:23]], "the run needs .* to 2024-02-02T00:00"),
            ([header, *rows[:5], *rows[6:]], "Fill the gap"),
            ([header, *rows[::2]], "2:00:00 apart"),
        ]:
            with self.subTest(pattern):
                self.assertRaisesRegex(BadInput, pattern, read_weather, self.write("bad.csv", *lines), 1)

    def test_bad_arguments_get_one_message(self) -> None:
        for part in ("src/models", "data/buildings"):
            (self.folder / part).mkdir(parents=True)
        usual = ["house", "--i4b", self.folder, "--weather", self.weather, "--prices", self.prices,
                 "--latitude", 50, "--longitude", 8, "--days", 1]
        for arguments, pattern in [
            (["--i4b", self.folder / "src"], "not a checkout of i4b"),
            (["--latitude", 95], "not between -90 and 90"),
            (["--prices", self.folder / "none.csv"], "there is no file"),
            (["--days", 5], "the run needs"),
            ([], "i4b cannot be imported"),
        ]:
            with self.subTest(pattern):
                self.assert_one_message(self.start("run_i4b.py", *usual, *arguments), pattern)
