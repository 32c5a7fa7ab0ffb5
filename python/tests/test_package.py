"""The installed package, its example and the samples in the manual."""

import ast
import re
import runpy
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import numpy as np
import pytest
from conftest import EXAMPLES, ROOT, TOOL, run_tool

import acuity

SAMPLE = re.compile(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.DOTALL)


def test_the_version_is_the_librarys():
    assert acuity.__version__ == metadata.version("acuity") == run_tool("--version").partition("+")[0].strip()


@pytest.mark.skipif(sys.platform != "linux", reason="This reads the files of a Linux build.")
def test_the_wheels_tag_names_its_platform_and_the_glibc_that_it_needs():
    wheel = metadata.distribution("acuity").read_text("WHEEL")
    claimed = int(re.search(r"^Tag: py3-none-manylinux_2_(\d+)_(x86_64|aarch64)$", wheel, re.MULTILINE)[1])
    contents = [file.read_bytes() for file in TOOL.parent.iterdir() if file.suffix != ".dll"]
    assert claimed == max(int(minor) for content in contents for minor in re.findall(rb"GLIBC_2\.(\d+)", content))
    assert "Root-Is-Purelib: false" in wheel
    assert (Path(acuity.__file__).parent / "py.typed").exists()


def test_only_numpy_is_required():
    assert [need for need in metadata.requires("acuity") if "extra" not in need] == ["numpy>=1.24"]
    script = """
import sys
sys.modules.update(pandas=None, xarray=None)
import acuity, numpy as np
rows = np.random.default_rng(1).standard_normal((200, 3))
readings = dict(zip("abc", rows.T))
answer = acuity.design(readings=readings, std=0.5)
estimates = acuity.estimate(readings=readings, design=answer, new={"a": [1, 2], "b": [0, 0], "c": [0, 0]})
print(answer.used, estimates["a_std"].round(3), "<table>" in answer._repr_html_())
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert ran.stdout == "['a', 'b', 'c'] [0.5 0.5] True\n"


def test_the_filter_keeps_its_bound_in_every_cycle_and_follows_the_truth():
    example = runpy.run_path(EXAMPLES / "lorenz96.py")
    cycles = example["run"](200, np.random.default_rng(1))
    assert max(cycle.largest_spread for cycle in cycles) <= example["BOUND"] * (1 + 1e-6)
    assert np.mean([cycle.error for cycle in cycles]) < example["BOUND"]
    assert 0 < np.mean([cycle.sensors for cycle in cycles]) < example["STATES"] / 2


def test_the_buildings_accelerometers_keep_their_bound_on_the_record(capsys):
    example = runpy.run_path(EXAMPLES / "building.py")
    answer, estimates = example["answer"], example["estimates"]
    stated = estimates[[f"{sway}_std" for sway in example["sways"]]].iloc[-1].to_numpy()
    assert answer.status == "optimal"
    assert 0 < len(answer.used) < example["FLOORS"]
    assert stated.max() <= example["BOUND"]
    assert example["errors"] == pytest.approx(stated, rel=0.15)
    assert capsys.readouterr().out.startswith(str(answer))


def test_the_water_network_gets_a_logger_in_each_district():
    ran = subprocess.run([sys.executable, EXAMPLES / "water.py"], capture_output=True, text=True, check=True)
    verdict, used, *_ = ran.stdout.splitlines()
    example = runpy.run_path(EXAMPLES / "water.py")
    district = np.repeat(list(example["DISTRICTS"]), list(example["DISTRICTS"].values()))
    assert verdict.startswith("Optimal: 3 instruments meet the bound at a cost of 1200. It holds on new data")
    assert {district[example["junctions"].index(name)] for name in ast.literal_eval(used)} == set(district)


@pytest.mark.parametrize("name", ["building.py", "water.py"])
def test_an_example_of_a_users_model_has_under_40_lines(name):
    assert len((EXAMPLES / name).read_text(encoding="utf-8").splitlines()) < 40


@pytest.mark.parametrize(("page", "least"), [("README.md", 1), ("docs/python.md", 5), ("docs/models.md", 4), ("docs/ensembles.md", 2)])
def test_the_samples_of_a_page_run_in_order_and_print_what_it_shows(page, least, tmp_path, monkeypatch, capsys):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)
    samples = SAMPLE.findall((ROOT / page).read_text(encoding="utf-8"))
    assert sum(bool(shown) for _, shown in samples) >= least
    names = {}
    for code, shown in samples:
        exec(compile(code, page, "exec"), names)  # noqa: S102
        assert [line.rstrip() for line in capsys.readouterr().out.splitlines()] == shown.splitlines()


def test_the_readmes_purchase_is_the_tools(tmp_path):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    code, shown = SAMPLE.search(readme).groups()
    words = re.search(r"^dotnet run --project src/Cli -- (.*)", readme, re.MULTILINE)[1].split()
    assert len(code.splitlines()) == 3
    assert words[-2:] == ["--out", "report"]
    run_tool(*words[:-1], tmp_path)
    assert str([line.split(",")[0] for line in (tmp_path / "order.csv").read_text().splitlines()[1:-1]]) == shown.strip()
