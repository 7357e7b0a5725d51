"""A running `hems cosim`, and the record of when it let go and what it complained of."""

import json
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import IO, Any

from failure import BadInput, RunFailed
from meters import STEP_H, Meters
from tables import stamp

ZONE = "house"
REFUSED_INPUT = 2  # The exit code of Hems for a bad file, option or line.


class HemsProcess:
    def __init__(self, process: "subprocess.Popen[str]", errors: IO[str]) -> None:
        self._process = process
        self._errors = errors
        self._wishes: dict[str, object] = {}
        self._hands_off: dict[datetime, str] = {}
        self._alarms: dict[tuple[str, str | None], list[datetime]] = {}
        self._reports_alarms = False

    def wish(self, path: str, payload: object) -> None:
        """Goes out with the next readings, and holds from then on."""
        self._wishes[path] = payload

    def ask(self, time: datetime, outdoor_c: float, room_c: float, meters: Meters | None) -> float | None:
        """Returns the heat in kW for the next step, or None for hands off."""
        readings = {"outdoor_c": outdoor_c, f"{ZONE}.room_c": round(room_c, 2), **(asdict(meters) if meters else {})}
        line: dict[str, object] = {"time": stamp(time), "readings": readings}
        if self._wishes:
            line["wishes"] = self._wishes
            self._wishes = {}
        reply = self._exchange(line)

        # Older versions answer with the command alone, and pass over wishes without a word.
        self._reports_alarms = "alarms" in reply
        if "wishes" in line and not self._reports_alarms:
            raise BadInput("This version of Hems takes no wishes in cosim. Use a newer one, or leave out --schedule.")
        for key in dict.fromkeys((alarm["kind"], alarm["part"]) for alarm in reply.get("alarms", [])):
            self._alarms.setdefault(key, []).append(time)
        heat_kw: float | None = reply["heat_pump"]["heat_kw"]
        if heat_kw is None:
            self._hands_off[time] = reply.get("reason", "unknown")
        return heat_kw

    def hands_off_h(self, start: datetime, end: datetime) -> float:
        return round(sum(start <= time < end for time in self._hands_off) * STEP_H, 2)

    def hands_off_reasons(self) -> dict[str, float]:
        """Hours by the reason that Hems gave."""
        return {reason: round(steps * STEP_H, 2) for reason, steps in Counter(self._hands_off.values()).items()}

    def alarms(self) -> list[dict[str, object]] | None:
        if not self._reports_alarms:
            return None
        return [
            {"kind": kind, "part": part, "first": stamp(times[0]), "hours": round(len(times) * STEP_H, 2)}
            for (kind, part), times in self._alarms.items()
        ]

    def _exchange(self, line: Mapping[str, object]) -> Any:
        assert self._process.stdin and self._process.stdout
        with suppress(BrokenPipeError):  # The missing answer is reported below.
            print(json.dumps(line), file=self._process.stdin, flush=True)
        answer = self._process.stdout.readline()
        if not answer:
            raise self._why_it_ended()
        try:
            return json.loads(answer)
        except ValueError:
            raise RunFailed(f"Hems answered '{answer.strip()[:80]}', which is not JSON. Check --hems.") from None

    def _why_it_ended(self) -> Exception:
        code = self._process.wait()
        self._errors.seek(0)
        said = "".join(line for line in self._errors if not line.startswith("Warning:")).strip()
        if code == REFUSED_INPUT:
            return BadInput(f"Hems refused its input: {said}")
        return RunFailed(f"Hems ended with exit code {code}. {said}".strip())


@contextmanager
def start_hems(command: str, site: Path, weather: Path, prices: Path, changes: Sequence[str]) -> Iterator[HemsProcess]:
    arguments = ["cosim", "--site", str(site), "--weather", str(weather), "--prices", str(prices)]
    for change in changes:
        arguments += ["--set", change]

    with tempfile.TemporaryFile("w+") as errors:
        try:
            process = subprocess.Popen([*shlex.split(command), *arguments], encoding="utf-8",
                                       stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors)
        except (OSError, ValueError):
            raise BadInput(f"'{command}' cannot be started. Name the executable of Hems with --hems.") from None
        try:
            yield HemsProcess(process, errors)
        except BaseException:
            process.kill()
            raise
        finally:
            process.communicate()
        errors.seek(0)
        sys.stderr.write(errors.read())
