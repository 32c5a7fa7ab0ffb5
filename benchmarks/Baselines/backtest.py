"""backtest.py SET...: does a calibrated promise hold on the rows that come next?

A SET is a folder with a readings.csv. The variable ACUITY holds the tool's command. At several origins in each set, the tool
sees only the rows before the origin, and is judged on the next ones. With HORIZON=none it resamples. The exit status is 1 if a goal below
is missed.
"""
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

LEAST_HELD = 0.85  # The tool promises 90%. The rest is room for chance in some 70 trials.
MOST_COST = 1.6  # A purchase's price over hindsight, in the median. Otherwise buying everything would pass.
MOST_PROMISE = 1.6  # A count's promised std over hindsight, in the median. Otherwise any huge promise would pass.
LEAST_COVERAGE = 0.92  # Of intervals that claim 95%.
ENOUGH_ROWS = 500  # A history this long must not be refused.

ORIGINS = 5
NOISE = 0.5  # The instrument's std as a share of the bound's. It costs 1.
REFUSED = 4  # The exit status of a calibration that did not succeed.


@dataclass(frozen=True)
class Trial:
    """A purchase that meets `std` at every station or, with a `count`, the best promise that so many sensors allow."""

    past: pd.DataFrame
    future: pd.DataFrame
    std: float
    count: int | None

    def read(self, sensors: list[str]) -> pd.DataFrame:
        """What these sensors report over the horizon. A gap in the history is an outage."""
        noise = np.random.default_rng(len(self.past)).standard_normal(self.future.shape)
        return (self.future + NOISE * self.std * noise)[sensors]

    def judged(self) -> pd.DataFrame:
        """The truth, without the stations that have too few readings to be judged."""
        return self.future.dropna(axis=1, thresh=len(self.future) // 4)


@dataclass(frozen=True)
class Answer:
    sensors: int
    scale: float  # The promised variance over std². In a purchase it is 1.
    estimates: pd.DataFrame
    stds: pd.DataFrame


@dataclass(frozen=True)
class Score:
    trial: Trial
    refused: bool = False
    error: float = np.nan  # The worst station's mean squared error over the promise.
    cost: float = np.nan  # Over hindsight: the price of a purchase, or the std that is promised for a count.
    coverage: float = np.nan


Method = Callable[[Trial], Answer | None]


def covariance(rows: pd.DataFrame) -> NDArray[np.float64]:
    return rows.interpolate(limit_direction="both").cov().to_numpy()


def demanding_std(rows: pd.DataFrame, count: int) -> float:
    """The worst std that is left after `count` perfect sensors, each at the worst station so far."""
    left = covariance(rows)
    for _ in range(count):
        worst = left.diagonal().argmax()
        left = left - np.outer(left[worst], left[worst]) / left[worst, worst]
    return float(f"{left.diagonal().max() ** 0.5:.3g}")


def trials(folder: Path) -> Iterator[Trial]:
    rows = pd.read_csv(folder / "readings.csv", index_col=0, parse_dates=True)
    horizon = min(365, len(rows) // 8)
    for origin in np.linspace(0.4 * len(rows), len(rows) - horizon, ORIGINS).astype(int):
        past = rows.iloc[:origin].dropna(axis=1, thresh=origin // 2)
        future = rows.iloc[origin : origin + horizon][past.columns]
        count = past.shape[1] // 3
        std = demanding_std(past, count)
        yield Trial(past, future, std, None)
        yield Trial(past, future, std, count)


def acuity(*arguments: object) -> subprocess.CompletedProcess[str]:
    command = shlex.split(os.environ["ACUITY"]) + [str(argument) for argument in arguments]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode not in (0, REFUSED):
        raise RuntimeError(f"{shlex.join(command)} exited with {run.returncode}:\n{run.stderr}")
    return run


def write(rows: pd.DataFrame, path: Path) -> Path:
    rows.to_csv(path, date_format="%Y-%m-%dT%H:%M")
    return path


def question(trial: Trial) -> list[object]:
    if trial.count is None:
        return ["--std", trial.std, "--instrument", f"probe:{NOISE * trial.std}:1"]
    return ["--std", trial.std, "--noise", NOISE * trial.std, "--count", trial.count]


def ask_tool(trial: Trial) -> Answer | None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        past = write(trial.past, folder / "past.csv")
        horizon = ["--horizon", os.environ.get("HORIZON", len(trial.future))]
        run = acuity("design", "--readings", past, *question(trial), "--calibrate", *horizon, "--json")
        if run.returncode == REFUSED:
            return None
        design = json.loads(run.stdout)
        saved, out = folder / "design.json", folder / "out.csv"
        saved.write_text(run.stdout)
        sensors = [sensor["name"] for sensor in design["sensors"] if sensor["precision"] > 0]
        new = write(trial.read(sensors), folder / "new.csv")
        acuity("estimate", "--readings", past, "--std", trial.std, "--design", saved, "--new", new, "--out", out)
        table = pd.read_csv(out, index_col=0, parse_dates=True)
    # The tool leaves out a row in which no sensor reports. All that is known there is the history.
    table = table.reindex(trial.future.index)
    stations = trial.past.columns
    estimates = table[stations].fillna(trial.past.mean())
    stds = table[stations + "_std"].set_axis(stations, axis=1).fillna(trial.past.std())
    scale = 1.0 if trial.count is None else design["validation"]["promisedScale"]
    return Answer(len(sensors), scale, estimates, stds)


def greedy_errors(trial: Trial, guide: Literal["history", "future"]) -> list[float]:
    """The worst station's real error over std², with 1, 2, ... sensors. The gain is always the history's."""
    stations, noise = trial.past.columns, (NOISE * trial.std) ** 2
    truth = trial.judged().reindex(columns=stations).to_numpy()
    readings = trial.read(list(stations)).to_numpy()
    estimates, left = np.tile(trial.past.mean(), (len(truth), 1)), covariance(trial.past)
    chosen: list[int] = []
    errors = []
    for _ in stations:
        # The first axis of each array is the candidate, and the last is the station.
        gains = left / (left.diagonal() + noise)[:, None]
        after = estimates + np.nan_to_num(readings - estimates).T[:, :, None] * gains[:, None, :]
        real = np.nansum((after - truth) ** 2, axis=1) / np.isfinite(truth).sum(axis=0).clip(1)
        real[:, chosen] = noise  # A station with a sensor can always use its own reading.
        np.fill_diagonal(real, noise)
        badness = np.linalg.norm(real if guide == "future" else left.diagonal() - gains * left, 8, axis=1)
        badness[chosen] = np.inf
        best = int(badness.argmin())
        chosen.append(best)
        errors.append(real[best].max() / trial.std**2)
        estimates, left = after[best], left - np.outer(gains[best], left[best])
    return errors


def hindsight(trial: Trial) -> NDArray[np.float64]:
    """The error that 1, 2, ... sensors could have had: the better of two greedy choices. It owes nothing to the tool.

    A design that is made on the horizon's own rows would also know their means and covariance, which no forecast can match.
    """
    return np.minimum(greedy_errors(trial, "history"), greedy_errors(trial, "future"))


def score(trial: Trial, answer: Answer | None) -> Score:
    if answer is None:
        return Score(trial, refused=True)
    truth = trial.judged()
    misses = (answer.estimates[truth.columns] - truth).abs()
    error = (misses**2).mean().max() / (answer.scale * trial.std**2)
    covered = misses <= 1.96 * answer.stds[truth.columns]
    coverage = covered.to_numpy().sum() / truth.count().sum()
    errors = hindsight(trial)
    if trial.count is None:
        cost = answer.sensors / next(count for count, real in enumerate(errors, 1) if real <= 1)
    else:
        cost = (answer.scale / errors[trial.count - 1]) ** 0.5
    return Score(trial, error=error, cost=cost, coverage=coverage)


def report(name: str, scores: list[Score]) -> list[str]:
    """Prints one line, and returns the goals that these trials miss."""
    answered = [each for each in scores if not each.refused]
    held = sum(each.error <= 1 for each in answered)
    refused = [len(each.trial.past) for each in scores if each.refused]
    refused_long = sum(rows >= ENOUGH_ROWS for rows in refused)
    worst = max((each.error for each in answered), default=np.nan)
    price = pd.Series([each.cost for each in answered if each.trial.count is None], dtype=float).median()
    promise = pd.Series([each.cost for each in answered if each.trial.count is not None], dtype=float).median()
    coverage = pd.Series([each.coverage for each in answered], dtype=float).mean()
    print(
        f"{name:20} held {held:2}/{len(scores)} ({held / len(scores):4.0%})  refused {len(refused)} ({refused_long} long)  "
        f"worst {worst:5.2f}  cost {price:.2f}  count's std {promise:.2f}  coverage {coverage:.1%}",
        flush=True,
    )
    goals = {
        f"{LEAST_HELD:.0%} of the promises hold": held >= LEAST_HELD * len(scores),
        f"no history of {ENOUGH_ROWS} rows is refused": refused_long == 0,
        f"a purchase costs at most {MOST_COST} times hindsight": price <= MOST_COST,
        f"a count's promised std is at most {MOST_PROMISE} times hindsight": promise <= MOST_PROMISE,
        f"intervals cover {LEAST_COVERAGE:.0%}": coverage >= LEAST_COVERAGE,
    }
    return [goal for goal, is_met in goals.items() if not is_met]


def main(method: Method, sets: list[str]) -> int:
    everything: list[Score] = []
    with ThreadPoolExecutor(2) as pool:
        for folder in map(Path, sets):
            scores = list(pool.map(lambda trial: score(trial, method(trial)), trials(folder)))
            report(folder.name, scores)
            everything += scores
    missed = report("total", everything)
    for goal in missed:
        print(f"Missed: {goal}.")
    return 1 if missed else 0


if __name__ == "__main__":
    if len(sys.argv) < 2 or "ACUITY" not in os.environ:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    sys.exit(main(ask_tool, sys.argv[1:]))
