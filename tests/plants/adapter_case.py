"""What the adapters' tests share. Importing it puts the adapters on the import path."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ADAPTERS = HERE.parents[1] / "benchmarks" / "plants"
sys.path.append(str(ADAPTERS))
os.environ["no_proxy"] = "127.0.0.1"

needs_hems = unittest.skipUnless("HEMS" in os.environ, "HEMS does not name the executable")


class AdapterCase(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.scripted_hems = shlex.join([sys.executable, str(HERE / "scripted_hems.py"), str(self.folder)])

    def write(self, name: str, *lines: str) -> Path:
        path = self.folder / name
        path.write_text("".join(f"{line}\n" for line in lines))
        return path

    def lines_to_hems(self) -> list[Any]:
        return [json.loads(line) for line in (self.folder / "lines.jsonl").read_text().splitlines()]

    def start(self, script: str, *arguments: object) -> "subprocess.CompletedProcess[str]":
        command = [sys.executable, str(ADAPTERS / script), *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)

    def result_of(self, ended: "subprocess.CompletedProcess[str]") -> Any:
        self.assertEqual(0, ended.returncode, ended.stderr)
        return json.loads(ended.stdout)

    def assert_one_message(self, ended: "subprocess.CompletedProcess[str]", pattern: str, code: int = 2) -> None:
        self.assertEqual((code, "", 1), (ended.returncode, ended.stdout, len(ended.stderr.splitlines())), ended.stderr)
        self.assertRegex(ended.stderr, pattern)
