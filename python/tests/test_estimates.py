"""Estimates are those of the textbook, under the index of the new readings."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import acuity

NETWORK = {"b": 4, "e": 2}


def textbook(frame, new):
    read = list(NETWORK)
    covariance = frame.cov()
    gain = np.linalg.solve(covariance.loc[read, read] + np.diag([1 / precision for precision in NETWORK.values()]), covariance.loc[read])
    return frame.mean().to_numpy() + (new[read] - frame.mean()[read]).to_numpy() @ gain


def estimate(frame, new, **options):
    return acuity.estimate(readings=frame, installed=NETWORK, new=new, **options)


@pytest.mark.parametrize(
    "index",
    [
        pd.DatetimeIndex(["2021-10-31 02:30", "2021-10-31 00:30", "2021-10-31 01:30"], tz="UTC", name="at").tz_convert("Europe/Berlin"),
        pd.DatetimeIndex(["2022-01-01 00:00:00.000000001", "2022-01-01 00:00:00.25", "2022-01-01 00:00:00.25"]),
        pd.period_range("2022-01", periods=3, freq="M"),
        pd.Index(["calm", "storm", "after"]),
        pd.Index([30, 10, 20]),
        pd.Index([0.5, 1.0, 0.25], name="time"),
        pd.RangeIndex(3),
    ],
    ids=["zoned", "fractions", "periods", "texts", "whole numbers", "floats", "numbering"],
)
def test_each_row_keeps_its_label(frame, index):
    new = frame[["e", "b"]].head(3).set_axis(index)
    estimates = estimate(frame, new)
    pd.testing.assert_index_equal(estimates.index, index)
    assert estimates[list(frame)].to_numpy() == pytest.approx(textbook(frame, new))
    assert list(estimates.columns[:4]) == ["a", "a_std", "b", "b_std"]


@pytest.mark.parametrize(
    "moment",
    [
        lambda frame: frame.iloc[-1],
        lambda frame: dict(frame.iloc[-1]),
        lambda frame: frame.to_numpy()[-1],
        lambda frame: frame.iloc[-1][list(NETWORK)].tolist(),
        lambda frame: xr.DataArray(frame)[-1],
        lambda frame: xr.DataArray(frame)[-1].drop_vars("when"),
    ],
    ids=["series", "dict", "array", "list", "DataArray", "DataArray without a time"],
)
def test_the_readings_of_one_moment_give_one_row(frame, moment):
    assert estimate(frame, moment(frame))[list(frame)].to_numpy() == pytest.approx(textbook(frame, frame.tail(1)))


def test_a_map_of_one_moment_keeps_its_time(frame):
    coordinates = {"time": frame.index.to_numpy(), "lat": [50.0, 51.0], "lon": [1.0, 2.0, 3.0]}
    grid = xr.DataArray(frame.to_numpy().reshape(-1, 2, 3), coordinates, ["time", "lat", "lon"])
    estimates = acuity.estimate(readings=grid, installed={"50N_2E": 4, "51N_2E": 2}, new=grid.isel(time=-1))
    assert estimates.to_numpy()[:, ::2] == pytest.approx(textbook(frame, frame.tail(1)))
    assert list(estimates.index) == [frame.index[-1]]


def test_a_long_table_gives_a_row_for_each_time_in_its_zone(frame):
    new = frame.tail(12).tz_localize("Asia/Kolkata")
    estimates = estimate(frame, new.rename_axis(columns="site").stack().rename("value").reset_index())
    assert [time.isoformat() for time in estimates.index] == [time.isoformat() for time in new.index]
    assert estimates[list(frame)].to_numpy() == pytest.approx(textbook(frame, new))


def test_a_row_of_gaps_keeps_its_place_and_has_the_priors_spread(frame):
    new = frame.head(3).reset_index(drop=True)
    new.iloc[1] = np.nan
    estimates = estimate(frame, new)
    assert estimates.loc[1, ["a", "a_std"]].tolist() == pytest.approx([frame["a"].mean(), frame["a"].std()])
    assert estimates.loc[2, "a_std"] < frame["a"].std()


def test_out_also_writes_the_tools_file(frame, tmp_path):
    estimates = estimate(frame, frame.tail(2), out=tmp_path / "estimates.csv")
    assert pd.read_csv(tmp_path / "estimates.csv", index_col=0).to_numpy() == pytest.approx(estimates.to_numpy())


@pytest.mark.parametrize("horizon", [20, "20d", pd.Timedelta(days=20)], ids=["rows", "text", "timedelta"])
def test_a_design_that_is_calibrated_forwards_keeps_near_its_own_readings(horizon):
    random = np.random.default_rng(1)
    values = random.standard_normal((200, 1)) + 0.1 * random.standard_normal((200, 4))
    history = pd.DataFrame(values, index=pd.date_range("2022-01-01", periods=200), columns=list("abcd"))
    answer = acuity.design(readings=history, count=2, noise=0.2, calibrate=True, horizon=horizon)
    first, second = answer.used

    estimates = acuity.estimate(readings=history, design=answer, new={first: 3, second: -3})

    assert "20 days" in repr(answer)
    assert estimates[[first, second]].to_numpy()[0] == pytest.approx([2.8, -2.8], abs=0.1)
