"""Usage: bif.py pyagrum|pgmpy FILE prints the marginal of every variable of a BIF file."""

from __future__ import annotations

import json
import sys
from unittest import mock


def with_pyagrum(path: str) -> dict[str, dict[str, float]]:
    import pyagrum

    net = pyagrum.loadBN(path)
    engine = pyagrum.LazyPropagation(net)
    engine.makeInference()
    return {name: dict(zip(net.variable(name).labels(), engine.posterior(name).tolist())) for name in net.names()}


def with_pgmpy(path: str) -> dict[str, dict[str, float]]:
    # This build of pgmpy imports packages that it neither declares nor needs for inference.
    sys.modules.update({name: mock.MagicMock() for name in ("google", "google.generativeai", "xgboost")})
    from pgmpy.inference import VariableElimination
    from pgmpy.readwrite import BIFReader

    net = BIFReader(path, n_jobs=1).get_model()
    engine = VariableElimination(net)
    answers = {name: engine.query([name], show_progress=False) for name in net.nodes()}
    return {name: dict(zip(answer.state_names[name], answer.values.tolist())) for name, answer in answers.items()}


if __name__ == "__main__":
    json.dump({"pyagrum": with_pyagrum, "pgmpy": with_pgmpy}[sys.argv[1]](sys.argv[2]), sys.stdout)
