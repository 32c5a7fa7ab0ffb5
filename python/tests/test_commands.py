"""Each function gives what the tool does."""

import hashlib
import io
import json
import pickle
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES, assert_is_the_tools, run_tool

import acuity

READINGS = EXAMPLES / "valley/readings.csv"
SHOP = {"basic": (0.8, 700), "good": (0.3, 1300)}
SHOP_FLAGS = ["--instrument", "basic:0.8:700", "--instrument", "good:0.3:1300"]


@pytest.mark.parametrize("command", ["design", "assess", "estimate", "sweep", "compare"])
def test_every_option_of_the_tool_is_a_keyword(command):
    flags = re.findall(r"^  --([a-z-]+)", run_tool(command, "--help"), re.MULTILINE)
    keywords = [flag.replace("-", "_").replace("from", "from_") for flag in flags]
    assert len(keywords) > 30
    assert list(acuity.options(command)) == ["problem", *keywords]
    for keyword in keywords:
        with pytest.raises(acuity.InputError) as refusal:
            getattr(acuity, command)(**{keyword: "?"})
        assert "is no keyword" not in str(refusal.value)


def test_a_purchase_is_the_tools(valley):
    answer = acuity.design(readings=valley, std=1.2, instruments=SHOP, calibrate=True)
    assert_is_the_tools(answer, "design", "--readings", READINGS, "--std", 1.2, *SHOP_FLAGS, "--calibrate")
    assert (answer.status, answer.cost, answer.succeeded) == ("optimal", 6200, True)
    bought = answer.to_frame().dropna()
    assert list(bought.index) == answer.used
    assert sorted(bought["instrument"]) == ["basic"] * 7 + ["good"]
    assert answer.to_frame()["precision"].tolist() == answer.precisions.tolist()


def test_a_standing_network_is_the_tools_and_is_assessed_as_one():
    rod = EXAMPLES / "rod/problem.json"
    answer = acuity.design(rod, standing=True)
    assert_is_the_tools(answer, "design", rod, "--standing")
    assert acuity.assess(rod, design=answer).ratio == pytest.approx(answer.ratio)


def test_new_places_from_frames_and_geojson_are_the_tools():
    moor = {name: EXAMPLES / "moor" / name for name in ("levels.csv", "gauges.csv", "outline.geojson")}
    question = {
        "readings": pd.read_csv(moor["levels.csv"], float_precision="round_trip"),
        "stations": pd.read_csv(moor["gauges.csv"], index_col=0, float_precision="round_trip"),
        "region": json.loads(moor["outline.geojson"].read_text()),
        "grid": 3,
    }
    answer = acuity.design(**question, installed="all", noise=0.5, count=2)
    files = ["--readings", moor["levels.csv"], "--stations", moor["gauges.csv"], "--region", moor["outline.geojson"]]
    assert_is_the_tools(answer, "design", *files, "--grid", 3, "--installed", "all", "--noise", 0.5, "--count", 2)
    assert (answer.to_frame().loc[answer.used, "basis"] == "kernel").sum() == 2
    mapped = acuity.estimate(**question, design=answer, new=question["readings"].tail(1))
    assert mapped.shape == (1, 2 * len(answer.names))
    assert "kernel" in mapped.attrs["notes"][0]


def test_a_survey_and_a_kernel_need_no_files():
    survey = {"name": ["p", "q", "r"], "x": [0, 1, 0], "y": [0, 0, 1], "depth": [1.5, 2.5, 3.5]}
    kernel = {"name": "exponential", "variance": 1, "length": 2, "nugget": 0}
    places = pd.DataFrame({"x": [0.0, 5.0], "y": [0.001, 5.0]}, index=["near", "far"])
    mapped = acuity.estimate(survey=survey, kernel=kernel, candidates=places, noise=0.001).iloc[0]
    assert mapped["near"] == pytest.approx(1.5, abs=0.01)
    assert mapped["far_std"] > 1
    assert acuity.design(survey=survey, kernel=tuple(kernel.values()), candidates=places, noise=0.001, count=1).used[-1] == "far"


def test_shapes_are_taken_as_geojson_in_a_keyword_and_in_a_problem():
    class Square:
        @property
        def __geo_interface__(self):
            return {"type": "Polygon", "coordinates": (((7, 50), (7.1, 50), (7.1, 50.1), (7, 50.1), (7, 50)),)}

    kernel = {"name": "exponential", "variance": 1, "length": 5, "nugget": 0.1}
    by_keywords = acuity.design(kernel=kernel, region=Square(), grid=3, std=0.8)
    as_a_problem = acuity.design({"prior": {"kind": "field", "kernel": kernel, "region": Square(), "grid": 3}, "bound": {"variance": 0.64}})
    assert by_keywords.cost == pytest.approx(as_a_problem.cost)
    assert by_keywords.to_frame()["lat"].between(50, 50.1).all()


def test_assess_takes_an_answer_its_json_or_its_file(valley, tmp_path):
    answer = acuity.design(readings=valley, std=1.2, noise_floor=0.1)
    (tmp_path / "design.json").write_text(json.dumps(answer.json))
    for design in (answer, answer.json, tmp_path / "design.json"):
        assessment = acuity.assess(readings=valley, std=1.2, design=design)
        assert (assessment.ratio, assessment.meets_bound) == (pytest.approx(answer.ratio), True)
    assert_is_the_tools(assessment, "assess", "--readings", READINGS, "--std", 1.2, "--design", tmp_path / "design.json")
    assert max(assessment.deviations.values()) == pytest.approx(1.2)
    assert list(assessment.deviations) == list(assessment.to_frame().index) == list(valley.columns)


def test_estimate_gives_the_tools_table(valley):
    new = EXAMPLES / "valley/new.csv"
    printed = run_tool("estimate", "--readings", READINGS, "--installed", "Alder=4", "--new", new, "--out", "-")
    table = pd.read_csv(io.StringIO(printed), index_col=0, parse_dates=True, float_precision="round_trip")
    estimates = acuity.estimate(readings=valley, installed={"Alder": 4}, new=new)
    pd.testing.assert_frame_equal(estimates, table, check_index_type=False, check_exact=True)


def test_sweep_and_compare_give_a_row_for_each_design(valley):
    sweep = acuity.sweep(readings=valley, std=1.2, noise=0.5, from_=1, to=0.01, points=3)
    assert_is_the_tools(sweep, "sweep", "--readings", READINGS, "--std", 1.2, "--noise", 0.5, "--from", 1, "--to", 0.01, "--points", 3)
    assert sweep.to_frame()["status"].to_dict() == {1: "optimal", 0.505: "optimal", 0.01: "infeasible"}
    costs = acuity.compare(readings=valley, std=1.2, repeat=1).to_frame()["cost"]
    assert costs["admm"] == pytest.approx(costs["interior-point"], rel=1e-3)


def test_an_infeasible_problem_is_an_answer(valley):
    answer = acuity.design(readings=valley, std=0.1, noise=5)
    assert (answer.status, answer.succeeded, answer.cost, answer.ratio, answer.used) == ("infeasible", False, None, None, [])
    assert str(answer) == run_tool("design", "--readings", READINGS, "--std", 0.1, "--noise", 5).splitlines()[0]
    with pytest.raises(acuity.InputError, match="holds no design"):
        acuity.assess(readings=valley, design=answer)


def test_warnings_point_at_the_callers_line(valley):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        answer = acuity.design(readings=valley, std=1.2)
    assert [str(warning.message) for warning in caught] == answer.warnings == ["<readings>: 30 of 17,520 readings are gaps."]
    assert (caught[0].category, caught[0].filename) == (acuity.AcuityWarning, __file__)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"std": -1}, "`std`: must be between"),
        ({"std": float("nan")}, "`std`"),
        ({"std": [1, 2]}, "`std`: cannot be"),
        ({"std": 1, "max_precison": 4}, "Did you mean 'max_precision'?"),
        ({"std": 1, "targets": ["a", "z"]}, "`targets`: 'z' is not a known name"),
        ({"std": 1, "instruments": {"basic": 700}}, "NAME:STD:PRICE"),
        ({"std": 1, "drop": "\udc80"}, "not valid Unicode"),
        ({"std": 1, "stations": "absent.csv"}, "absent.csv: there is no such file"),
        ({}, "`std`: is needed"),
    ],
)
def test_bad_keywords_raise_an_input_error(frame, keywords, message):
    with pytest.raises(ValueError, match=re.escape(message)) as refusal:
        acuity.design(readings=frame, **keywords)
    assert refusal.type is acuity.InputError


def test_keywords_take_what_numpy_and_pandas_give(frame):
    plain = acuity.design(readings=frame, std=1, targets=["a", "b"], installed={"c": 0.5}, instruments={"one": (0.5, 7)})
    rich = acuity.design(
        readings=frame,
        std=np.float32(1),
        targets=frame.columns[:2],
        installed=pd.Series({"c": 0.5}, dtype=object),
        instruments=pd.DataFrame({"price": [7], "std": [0.5]}, index=["one"]),
        seed=np.int64(0),
        validate=np.False_,
        budget=None,
    )
    assert rich.json["sensors"] == plain.json["sensors"]


def test_a_notebook_shows_the_verdict_and_the_table_with_names_as_text(frame):
    answer = acuity.design(readings=frame.rename(columns={"a": "<script>"}), std=0.5)
    html = answer._repr_html_()
    assert repr(answer) in html
    assert "<td>&lt;script&gt;</td>" in html
    assert "<script>" not in html


def test_paths_start_from_the_folder_that_python_is_in(frame, tmp_path, monkeypatch):
    acuity.design(readings=frame, std=1)
    monkeypatch.chdir(tmp_path)
    frame.to_csv("readings.csv")
    acuity.design(readings="readings.csv", std=1, out="report")
    assert (tmp_path / "report/report.html").exists()


def test_a_working_folder_that_is_gone_is_an_input_error(rows, tmp_path, monkeypatch):
    acuity.options("design")
    monkeypatch.chdir(tmp_path)
    tmp_path.rmdir()
    with pytest.raises(acuity.InputError, match="no longer exists"):
        acuity.design(readings=rows, std=1)


def test_save_writes_the_report_even_after_its_worker_has_gone(frame, tmp_path):
    answer = acuity.design(readings=frame, std=1, instruments={"one": (0.5, 7)})
    answer.save(tmp_path / "first")
    assert json.loads((tmp_path / "first/design.json").read_text()) == answer.json
    acuity.shutdown()
    pickle.loads(pickle.dumps(answer)).save(tmp_path / "second")
    assert (tmp_path / "second/order.csv").read_text() == (tmp_path / "first/order.csv").read_text()
    assert str(answer) in (tmp_path / "second/report.html").read_text()
    with pytest.raises(acuity.InputError, match="is a file, but a folder is needed"):
        answer.save(tmp_path / "first/order.csv")


def test_a_report_gives_the_call_and_the_hash_of_each_input(rows, tmp_path):
    acuity.design(readings=rows, std=1, validate=True).save(tmp_path / "array")
    page = (tmp_path / "array/report.html").read_text()
    assert "validate=True" in page
    assert hashlib.sha256(np.asarray(rows, dtype=np.float64).tobytes(order="F")).hexdigest() in page

    np.save(tmp_path / "rows.npy", rows)
    answer = acuity.design(readings=tmp_path / "rows.npy", std=1)
    answer.save(tmp_path / "file")
    assert hashlib.sha256((tmp_path / "rows.npy").read_bytes()).hexdigest() in (tmp_path / "file/report.html").read_text()
    np.save(tmp_path / "rows.npy", rows[1:])
    answer.save(tmp_path / "changed")
    assert "the file has changed since it was read" in (tmp_path / "changed/report.html").read_text()


def test_save_never_writes_the_report_of_inputs_that_have_changed(rows, tmp_path):
    answer = acuity.design(readings=rows, std=1)
    rows *= 2
    acuity.shutdown()
    with pytest.raises(acuity.InputError, match="gave another answer"):
        answer.save(tmp_path / "report")
    assert not (tmp_path / "report").exists()
