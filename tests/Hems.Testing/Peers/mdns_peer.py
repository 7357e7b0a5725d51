"""Announces a SHIP node, and prints the others as they come and go. Arguments: its own address and its SKI.

It sends multicast, so it must run in a network namespace of the test's own.
"""

import json
import socket
import sys

from zeroconf import ServiceBrowser, ServiceInfo, ServiceStateChange, Zeroconf

SERVICE = "_ship._tcp.local."
OWN = f"Box.{SERVICE}"


def changed(zeroconf: Zeroconf, service_type: str, name: str, state_change: ServiceStateChange) -> None:
    if state_change is ServiceStateChange.Removed:
        print(json.dumps({"gone": name}), flush=True)
    elif name != OWN and state_change is ServiceStateChange.Added:
        info = zeroconf.get_service_info(service_type, name, timeout=30_000)
        texts = {key.decode(): value.decode() for key, value in info.properties.items()}
        print(json.dumps({"addresses": info.parsed_addresses(), "port": info.port, **texts}), flush=True)


address, ski = sys.argv[1:]
node = Zeroconf(interfaces=[address])
ServiceBrowser(node, SERVICE, handlers=[changed])
own = {"txtvers": "1", "id": "Box", "path": "/ship/", "ski": ski}
own |= {"brand": "Acme", "model": "Box\x1b[2J", "type": "Guard"}
node.register_service(ServiceInfo(SERVICE, OWN, 4711, properties=own, addresses=[socket.inet_aton(address)]))
sys.stdin.read()
