"""The same readings give the same design in whatever they are held, and their labels come back."""

import datetime
import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import acuity


def with_holes(rows):
    wide = np.zeros((2 * len(rows), 12))
    wide[::2, ::-2] = rows
    return wide[::2, ::-2]


def as_long(frame):
    return frame.rename_axis(columns="site").stack().rename("value")


ARRAYS = {
    "C": np.ascontiguousarray,
    "Fortran": np.asfortranarray,
    "strided": with_holes,
    "float16": lambda rows: rows.astype(np.float16),
    "float32 Fortran": lambda rows: np.asfortranarray(rows, np.float32),
    "long double": lambda rows: rows.astype(np.longdouble),
    "big-endian": lambda rows: rows.astype(">f8"),
    "objects": lambda rows: rows.astype(object),
    "lists": lambda rows: rows.tolist(),
    "list of rows": list,
    "read-only": lambda rows: np.frombuffer(rows.tobytes()).reshape(rows.shape),
    "grid": lambda rows: rows.reshape(-1, 2, 3),
    "Fortran grid": lambda rows: np.asfortranarray(rows.reshape(-1, 2, 3)),
}

FRAMES = {
    "times": lambda frame: frame,
    "shuffled": lambda frame: frame.sample(frac=1, random_state=1),
    "zoned": lambda frame: frame.tz_localize("UTC").tz_convert("Europe/Berlin"),
    "long ago": lambda frame: frame.set_axis(pd.date_range("1700-01-01", periods=len(frame))),
    "periods": lambda frame: frame.to_period(),
    "time column": lambda frame: frame.reset_index(),
    "no index": lambda frame: frame.reset_index(drop=True),
    "repeating index": lambda frame: frame.set_axis(np.arange(len(frame)) % 7 * 3),
    "index of floats": lambda frame: frame.set_axis(np.sqrt(np.arange(len(frame)))).rename_axis("depth"),
    "mixed types": lambda frame: frame.astype({"a": "float32", "b": "Float64", "c": object, "d": str}),
    "long": lambda frame: as_long(frame).reset_index(),
    "long with categories": lambda frame: as_long(frame).reset_index().astype({"site": "category"}),
    "stacked series": as_long,
    "dict of arrays": lambda frame: {"when": frame.index.to_numpy(), **{name: frame[name].to_numpy() for name in frame}},
    "dict of series": lambda frame: {name: frame[name].sample(frac=1, random_state=ord(name)) for name in frame},
    "records": lambda frame: frame.to_records(),
    "DataArray": xr.DataArray,
    "DataArray, turned": lambda frame: xr.DataArray(frame).T,
}


@pytest.mark.parametrize("form", ARRAYS)
def test_an_array_of_any_order_and_type(rows, expected, form):
    answer = acuity.design(readings=ARRAYS[form](rows), std=1)
    assert answer.precisions == expected


@pytest.mark.parametrize("form", FRAMES)
def test_a_labelled_table_of_any_layout(frame, expected, form):
    answer = acuity.design(readings=FRAMES[form](frame), std=1)
    assert answer.precisions == expected
    assert answer.names == list("abcdef")
    assert not [warning for warning in answer.warnings if "left out" in warning]


@pytest.mark.parametrize("order", ["C", "F"])
def test_a_large_array_arrives_whole_and_is_left_as_it_was(order):
    rows = np.random.default_rng(2).standard_normal((700, 400)) * np.arange(1, 401)
    rows[3, 5] = -999
    given = np.array(rows, order=order)
    deviations = list(acuity.assess(readings=given, missing=-999, gaps="zero").deviations.values())
    assert np.delete(deviations, 5) == pytest.approx(np.delete(rows.std(axis=0, ddof=1), 5), rel=1e-6)
    assert np.array_equal(given, rows)


def test_what_is_masked_is_a_gap(rows):
    hidden = np.random.default_rng(2).random(rows.shape) < 0.1
    gaps = acuity.design(readings=np.where(hidden, np.nan, rows), std=1)
    masked = np.ma.masked_array(np.where(hidden, 1e30, rows), hidden)
    for readings in (masked, list(masked), dict(enumerate(masked.T)), pd.DataFrame(rows).astype("Float64").mask(hidden)):
        assert acuity.design(readings=readings, std=1).cost == gaps.cost
    whole = np.ma.masked_array((8 * rows).astype(np.int16), hidden)
    assert acuity.design(readings=whole, std=8).cost == pytest.approx(gaps.cost / 64, rel=1e-6)


def test_every_column_of_an_array_is_a_station(rows):
    rows[:, 0] = np.arange(len(rows))
    rows[:, 3] = np.arange(len(rows)) % 2
    assert len(acuity.design(readings=rows, std=1).precisions) == 6
    assert len(acuity.design(readings=rows[:, :3], std=1, labels=True).precisions) == 2


def test_the_first_column_of_a_frame_is_not_taken_for_its_index(frame):
    named = frame.rename(columns={"a": "sensor"})
    assert acuity.design(readings=named, std=1).names == acuity.design(readings=named, std=1, labels=True).names == list(named)


def test_stations_in_rows_and_stations_in_series(frame, rows, expected):
    assert acuity.design(readings=rows.T, std=1, transpose=True).precisions == expected
    for keywords in ({"readings": frame.T, "transpose": True}, {"readings": [frame[name][::-1] for name in frame], "join": True}):
        answer = acuity.design(std=1, **keywords)
        assert (answer.precisions, answer.names) == (expected, list("abcdef"))


def test_times_in_zones_are_matched_as_moments(frame, expected):
    zones = ["Asia/Tokyo", "UTC", "Europe/Berlin"] * 2
    series = [frame[name].tz_localize("UTC").tz_convert(zone) for name, zone in zip(frame, zones, strict=True)]
    assert acuity.design(readings=series, std=1, join=True).precisions == expected


def test_a_frame_of_floats_under_its_times_may_be_a_long_table(frame, expected):
    long = as_long(frame.set_axis([1.5, 2.5, 3.5, 4.5, 5.5, 6.5], axis="columns")).reset_index("site")
    long.index += pd.to_timedelta(long["site"].to_numpy(), unit="s")
    assert acuity.design(readings=long.rename_axis("when"), std=1, long=("when", "site", "value"), every="1h").precisions == expected


def test_a_list_of_tables_is_a_list_of_scenarios(frame):
    calm = frame.set_axis(frame.index + datetime.timedelta(days=100))[list("fedcba")] / 2
    assert acuity.design(readings=[calm, frame], std=1).cost == pytest.approx(acuity.design(readings=frame, std=1).cost, rel=1e-5)


@pytest.mark.parametrize(
    "labels",
    [
        pd.RangeIndex(6),
        pd.Index([7, 101, 5, 2**60 + 1, 3, 4]),
        pd.Index([0.5, 1.0, 1.5, 2.0, 2.5, 3.0]),
        pd.Index(["Zürich", "a,b", "--std", "=1+1", "007", "🌲"]),
        pd.MultiIndex.from_product([["north", "south"], [1, 2, 3]]),
    ],
    ids=["numbering", "whole numbers", "floats", "odd texts", "two levels"],
)
def test_labels_come_back_as_they_were_given(frame, expected, labels):
    frame.columns = labels
    answer = acuity.design(readings=frame, std=1)
    assert answer.precisions == expected
    assert answer.names == list(answer.to_frame().index) == list(labels)
    assert list(frame[answer.used].columns) == answer.used
    assert acuity.design(readings=frame, std=5, installed=list(labels[1:3]), noise=1).used == list(labels[1:3])
    assert list(acuity.estimate(readings=frame, design=answer, new=frame.iloc[-1]).columns[::2]) == list(labels)


def test_the_codes_of_sites_come_back_from_a_long_table_and_a_data_array(frame):
    frame.columns = [11, 12, 13, 14, 15, 16]
    for readings in (as_long(frame), as_long(frame).reset_index(), xr.DataArray(frame)):
        assert acuity.design(readings=readings, std=1).names == list(frame.columns)


@pytest.mark.parametrize("axes", [("lat", "lon"), ("lon", "lat"), ("y", "x"), ("x", "y")])
def test_the_coordinates_of_a_grid_come_back(frame, axes):
    coordinates = {"time": frame.index.to_numpy(), axes[0]: [50.125, 51.5], axes[1]: [-3.0, 0.1, 7.0]}
    grid = xr.DataArray(frame.to_numpy().reshape(-1, 2, 3), coordinates, ["time", *axes], name="rain")
    scored = acuity.assess(readings=grid.transpose(axes[0], "time", axes[1]))
    table = scored.to_frame().assign(spread=scored.deviations.values())
    spread = table.set_index(list(axes))["spread"].to_xarray()
    xr.testing.assert_allclose(spread, grid.std("time", ddof=1), rtol=1e-6)
    stacked = grid.stack(cell=axes)
    assert list(acuity.assess(readings=stacked).deviations) == list(stacked.indexes["cell"])


@pytest.mark.parametrize("axes", [("lat", "lon"), ("x", "y")])
def test_the_coordinates_of_stations_place_them(frame, axes):
    places = {axes[0]: ("station", np.linspace(50, 51, 6)), axes[1]: ("station", [3.0, 3.3, 3.1, 3.5, 3.2, 3.9])}
    stations = xr.DataArray(frame.rename_axis(columns="station")).assign_coords(places)
    table = acuity.design(readings=stations, std=1).to_frame()
    assert [table[axis].tolist() for axis in axes] == [list(places[axis][1]) for axis in axes]
    more = acuity.design(readings=stations, std=1, candidates={"name": ["new"], axes[0]: [50.4], axes[1]: [3.4]})
    assert more.to_frame().loc["new", list(axes)].tolist() == [50.4, 3.4]


def test_the_attributes_of_a_data_array_count_as_in_its_file(frame, expected):
    packed = xr.DataArray(8 * frame, attrs={"scale_factor": 0.125, "_FillValue": np.nan, "history": {"made": True}})
    assert acuity.design(readings=packed, std=1).precisions == expected
    unpacked = xr.DataArray(frame, attrs={"valid_range": np.array([100, 200])})
    unpacked.encoding["scale_factor"] = 0.125
    assert acuity.design(readings=unpacked, std=1).precisions == expected


def test_times_of_a_models_calendar_are_averaged_by_day(frame):
    cftime = pytest.importorskip("cftime")
    times = cftime.num2date(np.arange(len(frame)) * 12, "hours since 2001-02-20", "360_day")
    halves = xr.DataArray(frame.to_numpy(), {"time": times, "station": list(frame)}, ["time", "station"])
    days = frame.to_numpy().reshape(-1, 2, 6).mean(axis=1)
    assert acuity.design(readings=halves, std=1, every="1d").cost == pytest.approx(acuity.design(readings=days, std=1).cost, rel=1e-6)


def test_the_members_of_an_ensemble_pair_by_their_labels(rows, expected):
    members = pd.DataFrame(rows)
    shuffled = members.sample(frac=1, random_state=1)
    pairs = [(rows, rows), (members, shuffled), (xr.DataArray(members.rename_axis("member")), xr.DataArray(shuffled.rename_axis("member")))]
    for states, measurements in pairs:
        assert acuity.design(states=states, measurements=measurements, std=1).precisions == expected


@pytest.mark.parametrize("wrap", [lambda table: table, xr.DataArray], ids=["pandas", "xarray"])
def test_the_tables_in_a_problem_bind_by_name(frame, wrap):
    def problem(covariance, sensors, cost):
        prior = {"kind": "linear", "covariance": covariance, "sensorMatrix": sensors}
        return {"prior": prior, "bound": {"variance": np.float32(1)}, "sensors": {"cost": cost, "maxPrecision": np.full(6, np.inf)}}

    sensors = pd.DataFrame(np.eye(6), index=list("uvwxyz"), columns=frame.columns)
    cost = pd.Series(np.arange(1.0, 7), index=sensors.index)
    plain = acuity.design(problem(frame.cov().to_numpy(), np.eye(6), cost.to_numpy()))
    labelled = acuity.design(problem(wrap(frame.cov()[::-1]), wrap(sensors[list("fbcdea")]), wrap(cost[::-1])))
    assert labelled.names == list("uvwxyz")
    assert labelled.precisions == pytest.approx(plain.precisions, rel=1e-6)
    assert acuity.design(problem(frame.cov(), sensors, cost[::-1].astype(object))).cost == pytest.approx(plain.cost, rel=1e-6)


def test_members_that_are_only_numbered_pair_with_labelled_ones_by_position(frame, expected):
    answer = acuity.design(states=frame, measurements=frame.reset_index(drop=True), std=1)
    assert answer.precisions == expected
    assert "paired by position" in answer.warnings[0]


def test_the_sites_of_a_field_may_be_an_array():
    def design(sites):
        kernel = {"name": "matern32", "variance": 1, "length": 0.3}
        return acuity.design({"prior": {"kind": "field", "sites": sites, "kernel": kernel}, "bound": {"variance": 0.5}})

    places = np.random.default_rng(1).random((9, 2))
    assert design(places).json["sensors"] == design(places.tolist()).json["sensors"]


def test_a_problem_takes_frames_for_its_history_and_its_places(frame):
    places = pd.DataFrame({"name": list("fedcba"), "x": np.arange(6.0), "y": 0.0})
    sites = {"coordinates": places, "minSpacing": 2}
    problem = {"prior": {"kind": "readings", "file": frame}, "targets": frame.columns[:2], "bound": {"variance": 1}, "sites": sites}
    table = acuity.design(problem, count=3, noise=1).to_frame()
    assert table["x"].tolist() == [5, 4, 3, 2, 1, 0]
    assert np.diff(table.query("precision > 0")["x"]).max() <= -2


class OtherFrame:
    columns = ("a", "b")


@pytest.mark.parametrize(
    ("readings", "message"),
    [
        (np.ones((5, 2), dtype=complex), "<readings>: must be a table of real numbers, but it holds complex128"),
        (np.array([["a", "b"]]), "must be a table of real numbers"),
        ([[1.0, 2.0], [3.0]], "must be a table of real numbers"),
        (object(), "must be a table of real numbers"),
        (np.empty((0, 3)), "<readings>: holds no numbers"),
        ([], "<readings>: holds no numbers"),
        (pd.DataFrame(), "<readings>: holds no numbers"),
        (xr.DataArray(np.empty((0, 3))), "holds no numbers"),
        (np.array([[1, 2], [np.inf, 3], [0, 1]]), "<readings>, row 2, column 1"),
        (pd.DataFrame({"a": [1.5, 2.5, 0.5], "b": [0.5, "broken", 1.5]}), "<readings>, row 2, column 2 (b): 'broken' is not a number"),
        ({"a": [1, 2], "b": [1, 2, 3]}, "must have columns of one length"),
        (xr.Dataset({"a": ("time", [1.0, 2.0])}), "is a Dataset"),
        (OtherFrame(), "whose names would be lost"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(rows, expected, readings, message):
    with pytest.raises(acuity.InputError, match=re.escape(message)):
        acuity.design(readings=readings, stations=np.ones((3, 3)), std=1)
    assert acuity.design(readings=rows, std=1).precisions == expected


def test_a_bad_problem_is_refused_with_its_field(rows):
    with pytest.raises(acuity.InputError, match="A table is to be given as `readings`"):
        acuity.design(rows)
    with pytest.raises(acuity.InputError, match=re.escape("<problem>, prior.measurements (<prior.measurements>): has 9 rows")):
        acuity.design({"prior": {"kind": "ensemble", "states": rows, "measurements": rows[:9]}, "bound": {"variance": 1}})
