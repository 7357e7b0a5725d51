"""A pymodbus server. Arguments: a port on loopback or a serial port; the framing, tcp or rtu; its units, such as 1,200;
and the registers that they share as JSON, such as {"holding": {"5": 0}}.

Each line on standard input is "table address" or "table address value", and is answered with the value there. A line of
JSON, such as {"1/h5": "0"}, gives each unit in it registers of its own, and "all" is answered with those in that form.
"""

import json
import sys
import threading

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.server import StartSerialServer, StartTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer

port, framing, units, content = sys.argv[1], sys.argv[2], sys.argv[3].split(","), json.loads(sys.argv[4])
blocks = {
    table: ModbusSparseDataBlock({int(address): value for address, value in content.get(table, {65535: 0}).items()})
    for table in ("coil", "discrete", "holding", "input")
}
device = ModbusSlaveContext(
    co=blocks["coil"], di=blocks["discrete"], hr=blocks["holding"], ir=blocks["input"], zero_mode=True
)
context = ModbusServerContext({int(unit): device for unit in units}, single=False)
loaded = {}


def load(points: dict[str, str]) -> None:
    loaded.clear()
    for unit in context.slaves():
        del context[unit]
    for unit in {point.split("/")[0] for point in points}:
        tables = {}
        for table in ("co", "di", "hr", "ir"):
            prefix = f"{unit}/{table[0]}"
            addresses = {point: int(point[len(prefix) :]) for point in points if point.startswith(prefix)}
            values = {address: int(points[point]) for point, address in addresses.items()}
            tables[table] = ModbusSparseDataBlock(values or {65535: 0})
            loaded.update({point: (tables[table], address) for point, address in addresses.items()})
        context[int(unit)] = ModbusSlaveContext(**tables, zero_mode=True)


def reply(line: str) -> str:
    if line.startswith("{"):
        load(json.loads(line))
        return "loaded"
    if line == "all":
        return json.dumps({point: str(int(block.getValues(at, 1)[0])) for point, (block, at) in loaded.items()})
    table, address, *value = line.split()
    if value:
        blocks[table].setValues(int(address), [int(value[0])])
    return str(int(blocks[table].getValues(int(address), 1)[0]))


def answer() -> None:
    for line in sys.stdin:
        print(reply(line.strip()), flush=True)


threading.Thread(target=answer, daemon=True).start()
framer = ModbusRtuFramer if framing == "rtu" else ModbusSocketFramer
if port.isdigit():
    StartTcpServer(context=context, framer=framer, address=("127.0.0.1", int(port)), allow_reuse_address=True)
else:
    StartSerialServer(context=context, framer=framer, port=port, baudrate=9600, ignore_missing_slaves=True)
