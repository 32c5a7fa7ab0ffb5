import json
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import acuity

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
TOOL = Path(acuity.__file__).parent / "_bin" / "Acuity.Cli"


def run_tool(*words):
    """What the tool prints for a command line."""
    return subprocess.run([TOOL, *map(str, words)], capture_output=True, text=True, cwd=ROOT, check=False).stdout


def assert_is_the_tools(result, *words):
    """The JSON is the tool's, but for the times that it took, and the warnings, which name other files."""

    def settled(value):
        if isinstance(value, dict):
            return {name: settled(part) for name, part in value.items() if name not in ("seconds", "warnings")}
        return [settled(item) for item in value] if isinstance(value, list) else value

    assert settled(result.json) == settled(json.loads(run_tool(*words, "--json")))


@pytest.fixture
def valley():
    return pd.read_csv(EXAMPLES / "valley/readings.csv", index_col=0, parse_dates=True, float_precision="round_trip")


@pytest.fixture
def rows():
    """Readings of six stations, in eighths, which every float type holds exactly."""
    random = np.random.default_rng(1)
    return np.round(8 * random.standard_normal((90, 6)) @ (np.eye(6) + random.random((6, 6)))) / 8


@pytest.fixture
def frame(rows):
    return pd.DataFrame(rows, index=pd.date_range("2021-03-27", periods=len(rows), freq="60min", name="when"), columns=list("abcdef"))


@pytest.fixture
def expected(rows):
    """The precisions for those readings, from a problem that holds them as JSON."""
    precisions = acuity.design({"prior": {"kind": "readings", "file": rows.tolist()}, "bound": {"variance": 1}}).precisions
    assert len(set(precisions)) > 3
    return pytest.approx(precisions, rel=1e-6)
