"""A whole stdio agent: it asks for its task, counts the words in it, and completes."""

import json
import sys


def send(**event):
    print(json.dumps(event), flush=True)


send(type="tool_call", id="task", tool="read_task", args={})

for message in map(json.loads, sys.stdin):
    if message["type"] == "shutdown":
        break
    if message["type"] == "tool_result":
        words = message["value"]["description"].split()
        send(type="complete", output={"words": len(words)}, cost={"usd": 0})
