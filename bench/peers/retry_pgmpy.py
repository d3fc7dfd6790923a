"""Usage: retry_pgmpy.py TICKS prints pgmpy's answer, and its time to build the net and infer."""

from __future__ import annotations

import sys
import time
from unittest import mock

import retry

# This build of pgmpy imports packages that it neither declares nor needs for inference.
sys.modules.update({name: mock.MagicMock() for name in ("google", "google.generativeai", "xgboost")})

from pgmpy.factors.discrete import TabularCPD  # noqa: E402
from pgmpy.inference import VariableElimination  # noqa: E402
from pgmpy.models import BayesianNetwork  # noqa: E402


def build(nodes: list[retry.Node]) -> BayesianNetwork:
    net = BayesianNetwork((parent, node.name) for node in nodes for parent in node.parents)
    for node in nodes:
        states, *sizes = node.table.shape
        rows = node.table.reshape(states, -1)
        net.add_cpds(TabularCPD(node.name, states, rows, node.parents or None, sizes or None))
    return net


def main(ticks: int) -> None:
    nodes = retry.network(ticks)
    start = time.process_time()
    net = build(nodes)
    del nodes
    answer = VariableElimination(net).query(["success"], elimination_order="greedy", show_progress=False)
    retry.report(time.process_time() - start, answer.values)


if __name__ == "__main__":
    main(int(sys.argv[1]))
