"""CSV files with a column of times and columns of numbers."""

import csv
import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from failure import BadInput


def stamp(time: datetime) -> str:
    return f"{time.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


@dataclass(frozen=True)
class Table:
    """A row holds until the next one. The last row lasts as long as the one before it."""

    path: Path
    times: list[datetime]
    columns: dict[str, list[float]]

    def at(self, column: str, time: datetime) -> float:
        return self.columns[column][bisect_right(self.times, time) - 1]

    def require(self, start: datetime, end: datetime) -> None:
        last = self.times[-1] + (self.times[-1] - self.times[-2])
        if start < self.times[0] or end > last:
            raise BadInput(f"{self.path}: it covers {stamp(self.times[0])} to {stamp(last)}, "
                           f"but the run needs {stamp(start)} to {stamp(end)}.")


def read_table(path: Path, required: Sequence[str], optional: Sequence[str] = ()) -> Table:
    rows = csv.DictReader(path.read_text(encoding="utf-8-sig", errors="replace").splitlines(), restval="")
    header = rows.fieldnames or []
    expected = ["time", *required]
    for name in expected:
        if name not in header:
            raise BadInput(f"{path}:1: there is no column {name}. Expected {','.join(expected)}.")

    times: list[datetime] = []
    columns: dict[str, list[float]] = {name: [] for name in (*required, *optional) if name in header}
    for row in rows:
        where = f"{path}:{rows.line_num}"
        time = _time(row["time"], where)
        if times and time <= times[-1]:
            raise BadInput(f"{where}: {row['time']} is not after the row before. Sort the rows by time.")
        times.append(time)
        for name, values in columns.items():
            values.append(_number(row[name], name, where))
    if len(times) < 2:
        raise BadInput(f"{path}: there are fewer than two rows.")
    return Table(path, times, columns)


def write_table(path: Path, rows: Iterable[Mapping[str, object]]) -> Path:
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        for index, row in enumerate(rows):
            if index == 0:
                writer.writerow(row.keys())
            writer.writerow(stamp(value) if isinstance(value, datetime) else value for value in row.values())
    return path


def _time(text: str, where: str) -> datetime:
    try:
        time = datetime.fromisoformat(text.strip())
        if time.tzinfo is not None:
            return time.astimezone(UTC)
    except ValueError:
        pass
    raise BadInput(f"{where}: '{text}' is not a time with an offset. Write it as in 2024-01-31T06:00Z.")


def _number(text: str, column: str, where: str) -> float:
    try:
        if math.isfinite(float(text)):
            return float(text)
    except ValueError:
        pass
    raise BadInput(f"{where}: {column} is '{text}'; expected a number.")
