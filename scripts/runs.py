"""What the scripts behind docs/results.md share: running `hems simulate` on the measured years, and printing tables."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
YEARS = {
    2024: ("weather-duesseldorf-2024.csv", []),
    2022: ("weather-aachen-2022.csv", ["site.latitude=50.798", "site.longitude=6.024"]),
}

# The profiles through which `mpc` gets a power to the heat pump, and a mode to the battery.
HEAT_PUMP = ["--profile", "luxtronik"]
BATTERY = ["--profile", "sungrow-sh"]

# The indicators of each controller.
Result = dict[str, dict[str, float]]


@dataclass
class Runner:
    hems: str
    data: Path
    seeds: list[int]
    folder: Path
    pool: ThreadPoolExecutor

    def start(
        self, year: int, changes: Sequence[str], options: Sequence[str], site: str = "family-house"
    ) -> list[Future[Result]]:
        """One run for each seed. {seed} in an option stands for it."""
        weather, place = YEARS[year]
        command = [
            self.hems, "simulate", "--json", "--site", str(ROOT / f"config/{site}.yaml"),
            "--weather", str(self.data / weather), "--prices", str(self.data / f"prices-de-{year}.csv"),
            *(["--household", str(self.data / f"household-{year}.csv")] if site == "family-house" else []),
            *[part for change in [*place, *changes] for part in ("--set", change)],
        ]
        return [
            self.pool.submit(simulate, [*command, "--seed", str(seed), *[o.replace("{seed}", str(seed)) for o in options]])
            for seed in self.seeds
        ]


def simulate(command: list[str]) -> Result:
    result = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return result if "mpc" in result else {"mpc": result}


def parser(description: str | None) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=description)
    made.add_argument("--data", type=Path, default=Path(os.environ.get("HEMS_DATA", ROOT / "../shared/data")))
    made.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    made.add_argument("--hems", help="a built executable; the default is to build one")
    return made


@contextmanager
def runner(args: argparse.Namespace) -> Iterator[Runner]:
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        if not args.hems:
            build = ["dotnet", "build", str(ROOT / "src/Hems.Controller"), "-c", "Release", "-o", folder]
            subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
        yield Runner(args.hems or f"{folder}/hems", args.data / "clean", args.seeds, Path(folder), pool)


def mean(runs: list[Future[Result]], last_month: bool = False) -> Result:
    results = [run.result() for run in runs]
    if last_month:
        results = [{name: {**each, **each["months"][-1]} for name, each in result.items()} for result in results]
    return {
        controller: {
            key: statistics.fmean(r[controller][key] or 0 for r in results)
            for key, value in figures.items() if not isinstance(value, (list, dict, str))
        }
        for controller, figures in results[0].items()
    }


def against(ours: float, theirs: float, decimals: int = 0) -> str:
    return f"{theirs:.{decimals}f} ({(ours - theirs) / abs(theirs):+.1%})"


def row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")
