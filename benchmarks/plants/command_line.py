"""What the two commands share: options, one-line errors and the JSON they print."""

import argparse
import json
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from failure import BadInput, RunFailed


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message}. See --help.")

    def add_hems_options(self) -> None:
        self.add_argument("--hems", default=os.environ.get("HEMS", "hems"), metavar="COMMAND",
                          help="how to start Hems (default: $HEMS, or hems)")
        self.add_argument("--set", action="append", default=[], dest="changes", metavar="KEY=VALUE",
                          help="change a key of the site file; may be repeated")
        self.add_argument("--trace", type=output_file, metavar="FILE", help="write every step to a CSV file")


def existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {text}")
    return Path(text)


def output_file(text: str) -> Path:
    path = Path(text)
    if path.is_dir() or not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"{text} is not a file in an existing folder")
    return path


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"{text} is not a whole number from {least} to {most}")
        return int(text)

    return parse


def degrees(limit: float) -> Callable[[str], float]:
    def angle(text: str) -> float:
        if not abs(float(text)) <= limit:
            raise argparse.ArgumentTypeError(f"{text} is not between {-limit} and {limit} degrees")
        return float(text)

    return angle


def print_result(run: Callable[[], dict[str, object]]) -> int:
    """Returns the exit code: 2 for bad input, as in Hems, and 1 for a run that failed."""
    # Simulators write their warnings to standard output, some from C. It is kept for the result alone.
    with os.fdopen(os.dup(1), "w") as output:
        os.dup2(2, 1)
        try:
            print(json.dumps(run()), file=output)
        except BadInput as error:
            print(error, file=sys.stderr)
            return 2
        except (RunFailed, OSError) as error:
            print(error, file=sys.stderr)
            return 1
        except KeyboardInterrupt:
            return 130
    return 0
