"""A plant room of pymodbus units that can be busy, and that can signal a process in the middle of a request.

The arguments are ports on loopback, each of which serves every unit. Each line on standard input is a JSON object with
any of these keys, and is answered with one line of JSON: the registers, and what was asked of them.

  registers  All of them anew, as in {"1 holding 5": 0}: unit, table and address
  set        Some of them
  busy       [share of the requests that get exception 4 or 6, seed]
  strike     [process, signal, writes still to come, whether the last one takes effect]
"""

import asyncio
import json
import logging
import os
import random
import sys
from collections import Counter
from collections.abc import Sequence
from typing import Any

from pymodbus.datastore import ModbusServerContext  # type: ignore[import-untyped]
from pymodbus.server.async_io import ModbusConnectedRequestHandler, ModbusTcpServer  # type: ignore[import-untyped]

TABLES = {1: "coil", 5: "coil", 15: "coil", 2: "discrete", 4: "input"}


class Plant:
    def __init__(self) -> None:
        self.registers: dict[str, int] = {}
        self.reads_since_write: Counter[str] = Counter()
        self.requests: Counter[int] = Counter()
        self.busy_share = 0.0
        self.busy_replies = 0
        self.is_busy = False
        self.dice = random.Random()
        self.strike: list[int] | None = None

    def obey(self, order: dict[str, Any]) -> dict[str, Any]:
        if "registers" in order:
            self.registers = order["registers"]
            self.reads_since_write.clear()
            self.busy_replies = 0
        self.registers.update(order.get("set", {}))
        if "busy" in order:
            self.busy_share, seed = order["busy"]
            self.dice.seed(seed)
        self.strike = order.get("strike", self.strike)
        return {
            "registers": self.registers,
            "reads_since_write": self.reads_since_write,
            "requests": self.requests,
            "busy_replies": self.busy_replies,
            "armed": self.strike is not None,
        }

    def strike_if_due(self) -> bool:
        """Returns whether the write takes effect."""
        if self.strike is None:
            return True
        self.strike[2] -= 1
        process, signal, left, takes_effect = self.strike
        if left > 0:
            return True
        self.strike = None
        os.kill(process, signal)
        return bool(takes_effect)

    def reply(self, response: Any) -> tuple[Any, bool]:
        if self.is_busy:
            response.exception_code = self.dice.choice([4, 6])
            self.busy_replies += 1
            self.is_busy = False
        return response, False


class Unit:
    """What pymodbus asks of a unit's store."""

    def __init__(self, plant: Plant, number: int) -> None:
        self.plant = plant
        self.number = number

    def keys(self, function: int, address: int, count: int) -> list[str]:
        return [f"{self.number} {TABLES.get(function, 'holding')} {address + i}" for i in range(count)]

    def validate(self, function: int, address: int, count: int = 1) -> bool:
        self.plant.is_busy = self.plant.dice.random() < self.plant.busy_share
        if self.plant.is_busy:
            return False
        self.plant.requests[self.number] += 1
        return all(key in self.plant.registers for key in self.keys(function, address, count))

    def getValues(self, function: int, address: int, count: int = 1) -> list[int]:
        keys = self.keys(function, address, count)
        if function <= 4:
            self.plant.reads_since_write.update(keys)
        return [self.plant.registers[key] for key in keys]

    def setValues(self, function: int, address: int, values: Sequence[int]) -> None:
        if self.plant.strike_if_due():
            for key, value in zip(self.keys(function, address, len(values)), values, strict=True):
                self.plant.registers[key] = int(value)
                self.plant.reads_since_write[key] = 0


async def serve(ports: list[int]) -> None:
    plant = Plant()
    context = ModbusServerContext({number: Unit(plant, number) for number in range(1, 248)}, single=False)
    servers = [
        ModbusTcpServer(
            context,
            address=("127.0.0.1", port),
            handler=type("Handler", (ModbusConnectedRequestHandler,), {}),  # pymodbus keeps the server in this class
            allow_reuse_address=True,
            response_manipulator=plant.reply,
        )
        for port in ports
    ]
    tasks = [asyncio.create_task(server.serve_forever()) for server in servers]
    await asyncio.gather(*(server.serving for server in servers))
    while line := await asyncio.to_thread(sys.stdin.readline):
        print(json.dumps(plant.obey(json.loads(line))), flush=True)
    for task in tasks:
        task.cancel()


logging.disable(logging.CRITICAL)
asyncio.run(serve([int(port) for port in sys.argv[1:]]))
