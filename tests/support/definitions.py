"""Small product definitions, and a way to run conversations past them."""

import json

from harness import conversation

PRODUCT = "kettle0000000001"


def prop(number, code, kind, mode="rw", **spec):
    return {"abilityId": number, "code": code, "accessMode": mode, "typeSpec": {"type": kind} | spec}


def things_model(*properties, **more):
    return {"modelId": "1", "services": [{"properties": list(properties)}]} | more


KETTLE = things_model(
    prop(1, "start", "bool"),
    prop(2, "keep_warm", "value", scale=1, unit="℃", min=400, max=950),
    prop(3, "water", "value", "ro", scale=2, unit="l", min=-100, max=170),
    prop(4, "tea", "enum", range=["green", "black"]),
    prop(5, "fault", "bitmap", "ro", label=["dry", "scale", "lid"], maxlen=3))


def device(product, **mapping):
    """An entry of tinytuya's list: `dp2=("name", "Integer", {...})`."""
    return {"id": "bf00", "key": "LOCALKEY12345678", "product_id": product,
            "mapping": {name[2:]: dict(zip(("code", "type", "values"), entry)) for name, entry in mapping.items()}}


def handshake(product=PRODUCT):
    return f"""module 01\n mcu 01 '{{"p":"{product}","v":"1.0.0","m":0}}'\n"""


def value(number, raw):
    return f" {number:02x} 02 0004 {raw & 0xffffffff:08x} "


def packets(script, dialect="tuya_wifi"):
    return conversation.hinted(conversation.parse(script, dialect), dialect)


def save(path, content):
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content, ensure_ascii=False).encode())
    return path


def using(shark, content, name="product.json"):
    """The options that load a definition, given as JSON data, bytes or a file."""
    if isinstance(content, (dict, list)):
        content = json.dumps(content, ensure_ascii=False).encode()
    return "-o", f"mculink.schema:{shark.readable(content, name)}"


def row(*cells):
    """The options that add a row to the table."""
    return "-o", "uat:mculink_datapoints:" + ",".join(f'"{cell}"' for cell in cells)


def words_of(line):
    """What a summary says of the payload, without the faults in brackets."""
    return line.partition(": ")[2].partition(" [")[0]


def summary(tree):
    return words_of(tree["mculink"][0])


def said(shark, script, *options, dialect="tuya_wifi"):
    """What the Info column says of each packet's payload."""
    return [words_of(line) for line in shark.info(packets(script, dialect), *options)]
