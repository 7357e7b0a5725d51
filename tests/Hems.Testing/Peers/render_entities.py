"""Shows what Home Assistant would make of a device. Arguments: a JSON file of messages by topic, and the config's topic."""

import json
import sys

import jinja2

with open(sys.argv[1], encoding="utf-8") as file:
    messages: dict[str, str] = json.load(file)


def render(template: str, payload: str) -> str:
    parsed = {"value_json": json.loads(payload)} if payload[0] in "[{" else {}
    return jinja2.Template(template, undefined=jinja2.StrictUndefined).render(value=payload, **parsed)


shown = {}
for name, entity in json.loads(messages[sys.argv[2]])["components"].items():
    for key in (key.removesuffix("_topic") for key in entity if key.endswith("_topic") and "command" not in key):
        template = entity.get("value_template" if key == "state" else f"{key}_template", "{{ value }}")
        topic = entity[f"{key}_topic"]
        # A refusal is not retained, and there may have been none.
        if topic in messages or not topic.endswith("/error"):
            shown[f"{name}.{key}"] = render(template, messages[topic])
print(json.dumps(shown))
