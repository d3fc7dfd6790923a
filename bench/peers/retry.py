"""The bounded retry as a Bayes net with a node for each instruction, and its closed form.

The three deadlines divide `ticks` ticks, which last 300 ms, equally. A node's states
are the times 0..ticks and then never; for a timeout, the last state is "false".

Usage: retry.py TICKS prints the closed form's answer and time.
"""

from __future__ import annotations

import json
import math
import sys
import time
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

HORIZON_MS, ACK_MS, LOSS = 300, 4, 0.1


@dataclass
class Node:
    name: str
    parents: list[str]
    table: Floats  # indexed by the node's state, and then by each parent's


def hop(tick_ms: float, length: int, loss: float) -> Floats:
    """The probability that a message takes each of 0..length-1 ticks, on lognormal(20ms, 0.5)."""
    scale = 0.5 * math.sqrt(2)
    edges = [math.erfc(math.log(20 / ((k + 0.5) * tick_ms)) / scale) / 2 for k in range(1, length)]
    return np.diff([0, 0, *edges]) * (1 - loss)


def network(ticks: int) -> list[Node]:
    never, tick_ms = ticks + 1, HORIZON_MS / ticks
    state = np.arange(ticks + 2)

    def function(result: NDArray[np.int64]) -> Floats:
        table = np.zeros((len(state), *result.shape))
        table[(result, *np.indices(result.shape, sparse=True))] = 1
        return table

    takes = hop(tick_ms, ticks + 1, LOSS)
    send = np.zeros((len(state), len(state)))
    for sent in range(never):
        send[sent:never, sent] = takes[: never - sent]
    send[never] = 1 - send.sum(axis=0)
    answer = function(np.minimum(state + round(ACK_MS / tick_ms), never))
    first = function(np.minimum(state[:, None], state))

    nodes = [Node("sent1", [], send[:, 0])]
    for i in (1, 2, 3):
        deadline, best = i * ticks // 3, f"best{i}"
        nodes.append(Node(f"reply{i}", [f"sent{i}"], answer))
        nodes.append(Node(f"back{i}" if i > 1 else best, [f"reply{i}"], send))
        if i > 1:
            nodes.append(Node(best, [f"best{i - 1}", f"back{i}"], first))
        seen = f"seen{i}" if i < 3 else "success"
        nodes.append(Node(seen, [best], function(np.where(state < deadline, state + 1, never))))
        if i < 3:
            nodes.append(Node(f"got{i}", [seen], function(state)))
            nodes.append(Node(f"again{i}", [seen], function(np.where(state == never, deadline, never))))
            nodes.append(Node(f"sent{i + 1}", [f"again{i}"], send))
    return nodes


def closed_form(ticks: int) -> Floats:
    """An attempt that is not made could not have won, so the three are independent."""
    tick_ms = HORIZON_MS / ticks
    takes = hop(tick_ms, ticks + 1, LOSS)
    pending = 1 - np.convolve(takes, takes)[:ticks].cumsum()
    waiting = np.ones(ticks + 1)
    for attempt in range(3):
        earliest = attempt * ticks // 3 + round(ACK_MS / tick_ms) + 1
        waiting[earliest:] *= pending[: ticks + 1 - earliest]
    return -np.diff(waiting, prepend=1, append=0)


def report(seconds: float, success: Floats) -> None:
    json.dump({"seconds": seconds, "success": success.tolist()}, sys.stdout)


def main(ticks: int) -> None:
    start, calls = time.process_time(), 0
    while True:
        success, calls = closed_form(ticks), calls + 1
        if (spent := time.process_time() - start) > 0.3:
            return report(spent / calls, success)


if __name__ == "__main__":
    main(int(sys.argv[1]))
