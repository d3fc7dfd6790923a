"""Usage: retry_pyagrum.py TICKS prints pyAgrum's answer, and its time to build the net and infer."""

from __future__ import annotations

import sys
import time

import pyagrum

import retry


def build(nodes: list[retry.Node]) -> pyagrum.BayesNet:
    net = pyagrum.BayesNet()
    for node in nodes:
        net.add(pyagrum.RangeVariable(node.name, "", 0, len(node.table) - 1))
        for parent in node.parents:
            net.addArc(parent, node.name)
        # A list is the fastest way in: assigning an array loops in Python.
        net.cpt(node.name).fillWith(node.table.ravel(order="F").tolist())
    return net


def main(ticks: int) -> None:
    pyagrum.setNumberOfThreads(1)
    nodes = retry.network(ticks)
    start = time.process_time()
    net = build(nodes)
    del nodes
    engine = pyagrum.LazyPropagation(net)
    engine.addTarget("success")
    engine.makeInference()
    success = engine.posterior("success").toarray()
    retry.report(time.process_time() - start, success)


if __name__ == "__main__":
    main(int(sys.argv[1]))
