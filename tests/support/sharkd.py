"""Talks to sharkd, which reads frames in any order and several files in one process, as the GUI does."""

import json


def ask(shark, *requests):
    """Each request is a method and its parameters. Returns the results."""
    lines = [json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": params})
             for number, (method, params) in enumerate(requests, 1)]
    finished = shark.run("sharkd", "-", input="\n".join(lines) + "\n")
    answers = [json.loads(line) for line in finished.stdout.splitlines() if line.startswith("{")]
    assert finished.returncode == 0 and len(answers) == len(requests), finished.stderr
    assert not any("error" in answer for answer in answers), answers
    return [answer["result"] for answer in answers]


def load(path):
    return "load", {"file": str(path)}


def frame(number):
    return "frame", {"frame": number, "proto": True}


def labels(result):
    """The lines of a frame's mculink trees."""
    def walk(nodes):
        for node in nodes:
            yield node["l"]
            yield from walk(node.get("n", []))
    return list(walk(node for node in result["tree"] if node.get("f") == "mculink"))
