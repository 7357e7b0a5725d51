"""A pymodbus server on loopback. Arguments: port, unit, and its registers as JSON, such as {"holding": {"5": 0}}.

Each line on standard input is "table address" or "table address value", and is answered with the value there.
"""

import json
import sys
import threading

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.server import StartTcpServer

port, unit, content = int(sys.argv[1]), int(sys.argv[2]), json.loads(sys.argv[3])
blocks = {
    table: ModbusSparseDataBlock({int(address): value for address, value in content.get(table, {65535: 0}).items()})
    for table in ("coil", "discrete", "holding", "input")
}
device = ModbusSlaveContext(
    co=blocks["coil"], di=blocks["discrete"], hr=blocks["holding"], ir=blocks["input"], zero_mode=True
)


def answer() -> None:
    for line in sys.stdin:
        table, address, *value = line.split()
        if value:
            blocks[table].setValues(int(address), [int(value[0])])
        print(int(blocks[table].getValues(int(address), 1)[0]), flush=True)


threading.Thread(target=answer, daemon=True).start()
StartTcpServer(
    context=ModbusServerContext({unit: device}, single=False), address=("127.0.0.1", port), allow_reuse_address=True
)
