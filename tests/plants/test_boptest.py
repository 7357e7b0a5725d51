import shlex
import subprocess
import sys

from adapter_case import AdapterCase, needs_hems
from boptest_case import Period
from boptest_client import select_test
from boptest_rest import RestSimulator
from boptest_schedule import documented_schedule, read_schedule
from boptest_weather import convert_weather
from failure import BadInput, RunFailed
from mock_boptest import DAY_S, MockBoptest

SITE = """
version: 1
site: {id: toy, latitude: 51, longitude: 4, time_zone: Etc/GMT-1}
zones:
  - name: house
    room_capacity_kwh_k: 12
    slab_capacity_kwh_k: 3
    slab_area_m2: 190
    loss_w_k: 250
    comfort: {setpoint_c: 21, below_k: 0, above_k: 3}
heat_pump: {control: power, max_heat_kw: 8, rated: {cop: 3, source_c: 2, flow_c: 35}}
tariff: {import: {spot: true}}
"""


class ServiceTests(AdapterCase):
    def setUp(self) -> None:
        super().setUp()
        self.service = MockBoptest()
        self.addCleanup(self.service.stop)
        self.site = self.write("site.yaml", SITE)

    def run_day(self, controller: str, *more: object) -> "subprocess.CompletedProcess[str]":
        usual = ["--url", self.service.url, "--site", self.site, "--days", 1, "--lead-days", 0]
        return self.start("run_boptest.py", controller, 10, *usual, *more)

    def test_the_baseline_leaves_the_speed_alone_and_reports_the_services_indicators(self) -> None:
        result = self.result_of(self.run_day("baseline", "--tariff", "constant"))

        self.assertEqual([{"start_time": 10 * DAY_S, "warmup_period": 7 * DAY_S}],
                         self.service.arguments_of("initialize"))
        self.assertEqual([0] * 288, [inputs["oveHeaPumY_activate"] for inputs in self.service.arguments_of("advance")])
        self.assertAlmostEqual(result["electric_kwh"] / 192, result["ener_tot"], delta=0.001)
        self.assertAlmostEqual(0.25 * result["ener_tot"], result["cost_tot"], delta=0.001)
        self.assertFalse(self.service.running)

    def test_the_days_before_the_test_are_not_scored(self) -> None:
        trace = self.folder / "trace.csv"
        result = self.result_of(self.run_day("thermostat", "--lead-days", 1, "--trace", trace))

        self.assertEqual(1 + 2 * 288, len(trace.read_text().splitlines()))
        self.assertAlmostEqual(result["electric_kwh"] / 192, result["ener_tot"], delta=0.001)
        self.assertAlmostEqual(21.15, result["room_mean_c"], delta=0.05)
        self.assertEqual({0, 1}, {inputs["oveHeaPumY_u"] for inputs in self.service.arguments_of("advance")})

    def test_a_named_period_with_no_lead_is_the_services_own_scenario(self) -> None:
        with select_test(self.service.url + "/", "bestest_hydronic_heat_pump") as client:
            simulator = RestSimulator(client, Period.of(108, days=14, lead_days=0), "dynamic")
            self.service.case.end_s = 0
            self.assertRaisesRegex(RunFailed, "did not get to second", simulator.advance, None)

        self.assertEqual([{"electricity_price": "dynamic", "time_period": "typical_heat_day"}],
                         self.service.arguments_of("scenario"))
        self.assertEqual([], self.service.arguments_of("initialize"))

    def test_the_pi_takes_over_while_hems_lets_go(self) -> None:
        result = self.result_of(self.run_day("hems", "--hems", self.scripted_hems, "--schedule"))

        advances = self.service.arguments_of("advance")
        self.assertEqual([1] * 84 + [0] * 36 + [1] * 168, [inputs["oveHeaPumY_activate"] for inputs in advances])
        self.assertEqual((3, 0), (result["hands_off_h"], result["lead_hands_off_h"]))
        self.assertEqual({"paused": 3}, result["hands_off_reasons"])
        self.assertEqual([{"kind": "no-heat", "part": "house", "first": "2019-01-11T06:00:00Z", "hours": 3}],
                         result["alarms"])

        first, *others = self.lines_to_hems()
        self.assertEqual({"zone/house/schedule": documented_schedule()}, first["wishes"])
        self.assertFalse(any("wishes" in line for line in others))
        self.assertAlmostEqual(4, others[-1]["readings"]["heat_kw"], delta=0.05)
        self.assertIn("2019-01-11T16:00:00Z,500.0\n", (self.folder / "given-prices.csv").read_text())
        self.assertIn("2019-01-13T23:00:00Z,3.00,0,0,2.0\n", (self.folder / "given-weather.csv").read_text())

    @needs_hems
    def test_hems_keeps_the_toy_house_warm(self) -> None:
        result = self.result_of(self.run_day("hems"))

        self.assertAlmostEqual(22, result["room_mean_c"], delta=1.5)
        self.assertEqual(0, result["hands_off_h"])
        self.assertIsInstance(result["alarms"], list)

    @needs_hems
    def test_a_site_file_that_hems_refuses_gets_its_message(self) -> None:
        self.assert_one_message(self.run_day("hems", "--set", "heat_pump.max_heat_kw=lots"), "Hems refused.*max_heat")

    def test_a_hems_that_would_ignore_the_schedule_is_refused(self) -> None:
        old = self.write("old.py", "input()", """print('{"heat_pump": {"heat_kw": 1}}')""")
        ended = self.run_day("hems", "--schedule", "--hems", shlex.join([sys.executable, str(old)]))
        self.assert_one_message(ended, "takes no wishes")

    def test_a_missing_hems_still_stops_the_test(self) -> None:
        self.assert_one_message(self.run_day("hems", "--hems", self.folder / "none"), "cannot be started")
        self.assertFalse(self.service.running)

    def test_a_failure_of_the_service_is_passed_on(self) -> None:
        self.service.failing_action = "advance"
        self.assert_one_message(self.run_day("baseline"), "advance.*status 500. The solver gave up.", code=1)
        self.assertFalse(self.service.running)

    def test_bad_arguments_get_one_message(self) -> None:
        url = self.service.url
        prices = self.write("prices.csv", "time,price_eur_mwh")
        for arguments, pattern in [
            (["baseline", "peak"], "--fmu --url is required"),
            (["baseline", "winter", "--url", url], "winter is not peak, typical or a day"),
            (["baseline", 360, "--url", url], "past the end of the year"),
            (["baseline", "peak", "--url", url.removeprefix("http://")], "starts with http://"),
            (["baseline", "peak", "--url", url, "--prices", prices], "its own prices"),
            (["baseline", "peak", "--fmu", self.folder, "--prices", prices], "Unzip the FMU"),
            (["thermostat", "peak", "--url", url, "--schedule"], "are for hems"),
            (["hems", "peak", "--url", url], "Give --site"),
        ]:
            with self.subTest(pattern):
                self.assert_one_message(self.start("run_boptest.py", *arguments), pattern)


class InputTests(AdapterCase):
    def test_the_schedule_has_the_test_cases_bands(self) -> None:
        workdays = ["mon", "tue", "wed", "thu", "fri"]
        self.assertEqual([{"days": workdays, "at": "07:00", "setpoint_c": 21, "below_k": 6, "above_k": 9},
                          {"days": workdays, "at": "20:00", "setpoint_c": 21, "below_k": 0, "above_k": 3}],
                         documented_schedule())

    def test_a_schedule_file_gives_its_first_week_in_local_time(self) -> None:
        path = self.write("schedule.csv", "time,low_c,high_c", "2019-01-01T06:00Z,16,25", "2019-01-01T07:00Z,16,25",
                          "2019-01-01T23:30Z,22,24", "2019-01-03T06:00Z,16,25", "2019-01-08T06:00Z,18,19")
        self.assertEqual([{"days": ["tue", "thu"], "at": "07:00", "setpoint_c": 21, "below_k": 5, "above_k": 4},
                          {"days": ["wed"], "at": "00:30", "setpoint_c": 22, "below_k": 0, "above_k": 2}],
                         read_schedule(path))

    def test_the_weather_is_read_at_mid_step_and_the_sun_half_an_hour_later(self) -> None:
        hours = [" ".join([str(hour * 3600), *[str(hour % 24 * 8)] * 29]) for hour in range(8760)]
        target = convert_weather(self.write("year.mos", "#1", "double tab1(8760,30)", *hours), self.folder / "out.csv")

        self.assertEqual("2018-12-31T23:00:00Z,1.00,5,5,1.0", target.read_text().splitlines()[1])
        self.assertRaisesRegex(BadInput, "not a Modelica weather table", convert_weather, target, target)

    def test_a_period_never_starts_before_the_year(self) -> None:
        self.assertEqual(Period(0, 0, 16 * DAY_S, 30 * DAY_S), Period.of(16, days=14, lead_days=21))
        self.assertEqual(Period(0, DAY_S, 3 * DAY_S, 4 * DAY_S), Period.of(3, days=1, lead_days=2))
