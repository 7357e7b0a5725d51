"""Stands in for `hems cosim`. It asks for 4 kW, but lets go with an alarm from 06:00 to 09:00 UTC.

The first argument is a folder that gets the lines it read and the forecasts it was given.
"""

import json
import shutil
import sys
from pathlib import Path

folder = Path(sys.argv[1])
for name in ("weather", "prices"):
    shutil.copy(sys.argv[sys.argv.index(f"--{name}") + 1], folder / f"given-{name}.csv")

with (folder / "lines.jsonl").open("w") as record:
    for line in sys.stdin:
        record.write(line)
        lets_go = "06" <= json.loads(line)["time"][11:13] < "09"
        alarms = [{"kind": "no-heat", "part": "house"}] if lets_go else []
        reply = {"heat_pump": {"heat_kw": None if lets_go else 4}, "reason": "paused" if lets_go else "plan"}
        print(json.dumps({**reply, "alarms": alarms}), flush=True)
