"""Runs Hems and two heating curves on a building of i4b, and prints the results as JSON."""

import argparse
import json
import sys
import tempfile
import warnings
from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta
from pathlib import Path
from zoneinfo import available_timezones

from command_line import Parser, degrees, existing_file, print_result, whole_number
from failure import BadInput
from hems_process import start_hems
from i4b_conditions import conditions, read_prices, read_weather
from i4b_controllers import hems_control, plain_curve, tune_curve
from i4b_house import Conditions, Run, simulate
from i4b_site import Place, site_file
from tables import write_table


def checkout_folder(text: str) -> Path:
    if not all((Path(text) / part).is_dir() for part in ("src/models", "data/buildings")):
        raise argparse.ArgumentTypeError(f"{text} is not a checkout of i4b, with src/models and data/buildings")
    return Path(text).resolve()


def time_zone(text: str) -> str:
    if text not in available_timezones():
        raise argparse.ArgumentTypeError(f"{text} is not a time zone such as Europe/Berlin")
    return text


def parse_arguments() -> argparse.Namespace:
    parser = Parser(description=__doc__)
    parser.add_argument("building", help="a name from i4b's data/buildings, such as sfh_2010_2015_1_enev")
    parser.add_argument("--i4b", required=True, type=checkout_folder, metavar="FOLDER", help="a checkout of i4b")
    parser.add_argument("--weather", required=True, type=existing_file, metavar="FILE", help="the run starts with it")
    parser.add_argument("--prices", required=True, type=existing_file, metavar="FILE", help="spot prices")
    parser.add_argument("--latitude", required=True, type=degrees(90))
    parser.add_argument("--longitude", required=True, type=degrees(180))
    parser.add_argument("--time-zone", type=time_zone, default="Europe/Berlin", help="(default: %(default)s)")
    parser.add_argument("--days", type=whole_number(1, 3660), default=120, help="(default: %(default)s)")
    parser.add_hems_options()
    return parser.parse_args()


def write_trace(path: Path, steps: Sequence[Conditions], run: Run) -> None:
    rows = zip(steps, run.rooms_c, run.meters, strict=True)
    write_table(path, ({**asdict(now), "room_c": room_c, **asdict(meters)} for now, room_c, meters in rows))


def main() -> dict[str, object]:
    options = parse_arguments()
    weather = read_weather(options.weather, options.days)
    prices = read_prices(options.prices, weather, options.days)
    sys.path.append(str(options.i4b))
    warnings.simplefilter("ignore", SyntaxWarning)  # i4b's docstrings hold LaTeX.
    try:
        import i4b_checkout as i4b
    except ImportError as error:
        raise BadInput(f"i4b cannot be imported: {error}. The README lists the packages it needs.") from None

    place = Place(options.latitude, options.longitude, options.time_zone)
    sheet = i4b.data_sheet(options.building, place)
    gains_w, internal_gain_w = i4b.gains_w(options.i4b, sheet, weather)
    steps = conditions(weather, gains_w, prices)
    house = i4b.build_house(sheet, steps[0])
    own_control = plain_curve(house, sheet)

    with tempfile.TemporaryDirectory() as folder:
        site = Path(folder) / "site.yaml"
        site.write_text(json.dumps(site_file(sheet, place, internal_gain_w), indent=2))
        with start_hems(options.hems, site, options.weather, options.prices, options.changes) as hems:
            run = simulate(house, steps, hems_control(hems, house, own_control))
    if options.trace:
        write_trace(options.trace, steps, run)

    tuned = tune_curve(house, sheet, steps, i4b.curve_flow_c, run.cold_kh)
    return {
        "building": options.building,
        "hems": {
            **run.summary(),
            "hands_off_h": hems.hands_off_h(steps[0].time, steps[0].time + timedelta(days=options.days)),
            "hands_off_reasons": hems.hands_off_reasons(),
            "alarms": hems.alarms(),
        },
        "tuned_curve": {**tuned.run.summary(), "slope_k": tuned.slope_k, "level_k": tuned.level_k},
        "plain_curve": simulate(house, steps, own_control).summary(),
    }


if __name__ == "__main__":
    sys.exit(print_result(main))
