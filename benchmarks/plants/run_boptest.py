"""Runs a controller on BOPTEST's bestest_hydronic_heat_pump, and prints the result as JSON."""

import argparse
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import boptest_case as case
from boptest_client import select_test
from boptest_controllers import Baseline, Controller, HemsControl, Thermostat
from boptest_fmu import FmuSimulator
from boptest_loop import run_period
from boptest_rest import RestSimulator
from boptest_schedule import Schedule, documented_schedule, read_schedule
from command_line import Parser, existing_file, print_result, whole_number
from failure import BadInput
from hems_process import ZONE, start_hems

LEAD_DAYS = {"baseline": 0, "thermostat": case.WARM_UP_DAYS, "hems": 21}


def first_day(text: str) -> int:
    if text in case.FIRST_DAYS:
        return case.FIRST_DAYS[text]
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text} is not peak, typical or a day of the year, counted from 0")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = Parser(description=__doc__)
    parser.add_argument("controller", choices=LEAD_DAYS)
    parser.add_argument("period", type=first_day, help="peak, typical, or the test's first day, counted from 0")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--fmu", type=Path, metavar="FOLDER", help="an unpacked FMU of the model")
    source.add_argument("--url", help="the base URL of a BOPTEST service")
    parser.add_argument("--prices", type=existing_file, metavar="FILE", help="with --fmu: all-in prices")
    parser.add_argument("--weather", type=existing_file, metavar="FILE", help="with --fmu: the model's Brussels.mos")
    parser.add_argument("--tariff", choices=case.TARIFFS, help="with --url: the prices (default: highly_dynamic)")
    parser.add_argument("--site", type=existing_file, metavar="FILE", help="the site file for Hems")
    parser.add_argument("--schedule", nargs="?", const=True, type=existing_file, metavar="FILE",
                        help="give Hems the comfort schedule: the documented one, or that of FILE")
    parser.add_argument("--days", type=whole_number(1, case.YEAR_DAYS), default=case.TEST_DAYS,
                        help="the length of the test (default: %(default)s)")
    parser.add_argument("--lead-days", type=whole_number(0, case.YEAR_DAYS), metavar="DAYS",
                        help="how long the controller is in charge before the test (default: hems 21, thermostat 7)")
    parser.add_hems_options()
    return parser.parse_args()


def check(options: argparse.Namespace) -> None:
    is_hems = options.controller == "hems"
    if options.period + options.days > case.YEAR_DAYS:
        raise BadInput(f"{options.days} days from day {options.period} go past the end of the year. Start earlier.")
    if options.url is not None and (options.prices or options.weather):
        raise BadInput("The service has its own prices and weather. Leave out --prices and --weather; see --tariff.")
    if options.fmu and (options.tariff or not options.prices):
        raise BadInput("--fmu takes its prices from a file. Give --prices, and no --tariff.")
    if is_hems and not options.site:
        raise BadInput("Hems needs a site file. Give --site.")
    if is_hems and options.fmu and not options.weather:
        raise BadInput("Hems needs the FMU's weather as its forecast. Give --weather.")
    if not is_hems and (options.schedule or options.changes):
        raise BadInput(f"--schedule and --set are for hems, and would do nothing for {options.controller}.")


def schedule_of(options: argparse.Namespace) -> Schedule | None:
    if isinstance(options.schedule, Path):
        return read_schedule(options.schedule)
    return documented_schedule() if options.schedule else None


@contextmanager
def open_simulator(options: argparse.Namespace, period: case.Period) -> Iterator[case.Simulator]:
    if options.fmu:
        yield FmuSimulator(options.fmu, period, options.prices, options.weather)
    else:
        with select_test(options.url, case.NAME) as client:
            yield RestSimulator(client, period, options.tariff or "highly_dynamic")


def run_hems(options: argparse.Namespace, period: case.Period) -> dict[str, object]:
    schedule = schedule_of(options)
    with open_simulator(options, period) as simulator, tempfile.TemporaryDirectory() as folder:
        weather, prices = simulator.write_forecasts(Path(folder))
        with start_hems(options.hems, options.site, weather, prices, options.changes) as hems:
            if schedule:
                hems.wish(f"zone/{ZONE}/schedule", schedule)
            score = run_period(simulator, HemsControl(hems), period, options.trace)
    return {
        **score,
        "hands_off_h": hems.hands_off_h(case.time_at(period.test_s), case.time_at(period.end_s)),
        "lead_hands_off_h": hems.hands_off_h(case.time_at(period.takeover_s), case.time_at(period.test_s)),
        "hands_off_reasons": hems.hands_off_reasons(),
        "alarms": hems.alarms(),
    }


def run_rival(options: argparse.Namespace, period: case.Period) -> dict[str, object]:
    controller: Controller = Thermostat() if options.controller == "thermostat" else Baseline()
    with open_simulator(options, period) as simulator:
        return run_period(simulator, controller, period, options.trace)


def main() -> dict[str, object]:
    options = parse_arguments()
    check(options)
    lead_days = LEAD_DAYS[options.controller] if options.lead_days is None else options.lead_days
    period = case.Period.of(options.period, options.days, lead_days)
    run = run_hems if options.controller == "hems" else run_rival
    return {"controller": options.controller, "first_day": options.period, **run(options, period)}


if __name__ == "__main__":
    sys.exit(print_result(main))
