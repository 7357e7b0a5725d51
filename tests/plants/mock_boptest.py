"""A stand-in for BOPTEST's REST service on loopback, with a toy house of one node behind it."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any

DAY_S = 86400
SAMPLE_S = 30
TEST_ID = "3f2c"
MIDDLE_DAYS = {"peak_heat_day": 23, "typical_heat_day": 115}
PRICE_POINTS = {
    "constant": "PriceElectricPowerConstant",
    "dynamic": "PriceElectricPowerDynamic",
    "highly_dynamic": "PriceElectricPowerHighlyDynamic",
}
OUTDOOR_C = 3.0
FULL_SPEED_KW = 8.0
LOSS_KW_K = 0.25
CAPACITY_KWH_K = 15.0
COP = 3.0
FAN_KW = 0.3
PUMP_KW = 0.1


def boundary(point: str, second: float) -> float:
    evening = 17 <= second % DAY_S / 3600 < 21
    return {
        "TDryBul": OUTDOOR_C + 273.15,
        "HGloHor": 0.0,
        "HDifHor": 0.0,
        "winSpe": 2.0,
        "PriceElectricPowerConstant": 0.25,
        "PriceElectricPowerDynamic": 0.3 if evening else 0.2,
        "PriceElectricPowerHighlyDynamic": 0.5 if evening else 0.1,
    }[point]


class ToyCase:
    """Its public methods are the service's actions, and return the payloads."""

    def __init__(self) -> None:
        self.step_s = 3600.0
        self.tariff = "constant"
        self.inputs = {"oveHeaPumY_u": 0.0, "oveHeaPumY_activate": 0.0}
        self.put_initialize(0, 0)

    def put_step(self, step: float) -> object:
        self.step_s = step
        return {"step": step}

    def put_initialize(self, start_time: float, warmup_period: float) -> object:
        self.time = float(max(0, start_time - warmup_period))
        self.end_s = float("inf")
        self.room_c = 20.0
        self.totals = {"cost_tot": 0.0, "ener_tot": 0.0, "tdis_tot": 0.0}
        self.samples = [self._measure(0)]
        self._simulate(start_time)
        self.samples = self.samples[-1:]
        self.totals = dict.fromkeys(self.totals, 0.0)
        return self.samples[-1]

    def put_scenario(self, electricity_price: str, time_period: str | None = None) -> object:
        self.tariff = electricity_price
        state = None
        if time_period:
            state = self.put_initialize((MIDDLE_DAYS[time_period] - 7) * DAY_S, 7 * DAY_S)
            self.end_s = self.time + 14 * DAY_S
        return {"electricity_price": electricity_price, "time_period": state}

    def post_advance(self, **inputs: float) -> object:
        for name in inputs.keys() - self.inputs.keys():
            raise KeyError(name)
        if self.time >= self.end_s:
            return {}
        self.inputs.update(inputs)
        self._simulate(self.time + self.step_s)
        return self.samples[-1]

    def put_results(self, point_names: list[str], start_time: float, final_time: float) -> object:
        first = max(0, int((start_time - self.samples[0]["time"]) // SAMPLE_S))
        rows = [row for row in self.samples[first:] if start_time <= row["time"] <= final_time]
        return {name: [row[name] for row in rows] for name in ("time", *point_names)}

    def put_forecast(self, point_names: list[str], horizon: float, interval: float) -> object:
        times = range(int(self.time), int(self.time + horizon) + 1, int(interval))
        return {"time": list(times), **{name: [boundary(name, time) for time in times] for name in point_names}}

    def get_kpi(self) -> object:
        return {**self.totals, "pgas_tot": None}

    def _simulate(self, until_s: float) -> None:
        hours = SAMPLE_S / 3600
        while self.time < until_s:
            own_speed = min(1.0, max(0.0, 22 - self.room_c))
            speed = self.inputs["oveHeaPumY_u"] if self.inputs["oveHeaPumY_activate"] else own_speed
            self.room_c += (speed * FULL_SPEED_KW - LOSS_KW_K * (self.room_c - OUTDOOR_C)) * hours / CAPACITY_KWH_K
            kwh_m2 = (speed * FULL_SPEED_KW / COP + FAN_KW + PUMP_KW if speed else 0) * hours / 192
            self.totals["ener_tot"] += kwh_m2
            self.totals["cost_tot"] += kwh_m2 * boundary(PRICE_POINTS[self.tariff], self.time)
            self.totals["tdis_tot"] += max(0, 21 - self.room_c, self.room_c - 24) * hours
            self.time += SAMPLE_S
            self.samples.append(self._measure(speed))

    def _measure(self, speed: float) -> dict[str, float]:
        return {
            "time": self.time,
            "reaTZon_y": self.room_c + 273.15,
            "weaSta_reaWeaTDryBul_y": OUTDOOR_C + 273.15,
            "reaQHeaPumCon_y": 1000 * speed * FULL_SPEED_KW,
            "reaPHeaPum_y": 1000 * speed * FULL_SPEED_KW / COP,
            "reaPFan_y": 1000 * FAN_KW * (speed > 0),
            "reaPPumEmi_y": 1000 * PUMP_KW * (speed > 0),
            "reaTSup_y": self.room_c + 273.15 + 12 * speed,
            "reaTRet_y": self.room_c + 273.15 + 8 * speed,
        }


class MockBoptest(HTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.case = ToyCase()
        self.running = False
        self.failing_action: str | None = None
        self.calls: list[tuple[str, dict[str, Any]]] = []
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def stop(self) -> None:
        self.shutdown()
        self.server_close()

    def arguments_of(self, action: str) -> list[dict[str, Any]]:
        return [arguments for name, arguments in self.calls if name == action]

    def answer(self, method: str, path: str, arguments: dict[str, Any]) -> tuple[int, str]:
        if (method, path) == ("POST", "/testcases/bestest_hydronic_heat_pump/select"):
            self.running = True
            return 200, json.dumps({"testid": TEST_ID})
        action, _, test_id = path[1:].partition("/")
        if test_id != TEST_ID or not self.running:
            return 404, "Not Found"
        if (method, action) == ("PUT", "stop"):
            self.running = False
            return 200, "OK"

        self.calls.append((action, arguments))
        if action == self.failing_action:
            return 500, json.dumps({"status": 500, "message": "The solver\ngave up.", "payload": None})
        try:
            payload = getattr(self.case, f"{method.lower()}_{action}")(**arguments)
        except (AttributeError, KeyError, TypeError) as error:
            return 400, json.dumps({"status": 400, "message": repr(error), "payload": None})
        return 200, json.dumps({"status": 200, "message": "Done.", "payload": payload})


class Handler(BaseHTTPRequestHandler):
    server: MockBoptest

    def respond(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        arguments = json.loads(body) if self.headers.get("Content-Type") == "application/json" else {}
        status, text = self.server.answer(self.command, self.path, arguments)
        self.send_response(status)
        self.send_header("Content-Length", str(len(text)))
        self.end_headers()
        self.wfile.write(text.encode())

    do_GET = do_PUT = do_POST = respond

    def log_message(self, format: str, *args: object) -> None:
        pass
