import os
import signal
import time
import traceback
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import distributed
import numpy as np
import pytest
from simulators import BUILT_IN, failing, lorenz, lorenz_that_kills_its_process_once, model, problem, same, sleeping

import acuity


@pytest.mark.parametrize("filter", ["ukf", "ekf", "enkf", "etkf"])
def test_lorenz_in_numpy_costs_what_the_built_in_one_does_with_and_without_an_executor(filter):
    expected = acuity.design(problem(BUILT_IN, filter, steps=2)).cost

    alone = acuity.design(problem(model(), filter, steps=2))
    with ThreadPoolExecutor(3) as threads:
        spread = acuity.design(problem(model(executor=threads), filter, steps=2))

    assert alone.cost == pytest.approx(expected, rel=1e-5)
    assert spread.cost == alone.cost


@pytest.mark.parametrize(
    "options", [{"calibrate": True}, {"prune": True}, {"count": 2}, {"budget": 2}, {"instruments": {"basic": (0.4, 3)}}, {"standing": True}]
)
def test_each_question_has_the_built_in_models_answer(options):
    sensors = {"sensors": {"maxPrecision": 20}}
    expected = acuity.design(problem(BUILT_IN, alpha=1) | sensors, **options)

    answer = acuity.design(problem(model(), alpha=1) | sensors, **options)

    # Twin runs of a chaotic model magnify the rounding in which the two differ.
    assert answer.succeeded
    assert answer.cost == pytest.approx(expected.cost, rel=0.1 if "standing" in options else 1e-5)


def test_run_estimate_and_a_report_call_the_model_too(tmp_path):
    readings = {"m1": [-6.0, np.nan, -8.5], "m3": [23.0, 22.0, 23.5]}
    estimating = {"standing": True, "installed": {"m1": 1, "m3": 2}, "new": readings}

    run = acuity.run(problem(model(), "etkf"), cycles=5, seed=2)
    estimates = acuity.estimate(problem(model(), "ekf"), **estimating)
    answer = acuity.design(problem(model()))
    acuity.shutdown()
    answer.save(tmp_path)

    assert run.json["meanError"] == pytest.approx(acuity.run(problem(BUILT_IN, "etkf"), cycles=5, seed=2).json["meanError"], rel=1e-5)
    assert list(run.to_frame().index) == [1, 2, 3, 4, 5]
    assert estimates.to_numpy() == pytest.approx(acuity.estimate(problem(BUILT_IN, "ekf"), **estimating).to_numpy(), rel=1e-7)
    assert (tmp_path / "report.html").exists()


def test_the_functions_get_all_members_and_the_number_of_the_step_and_may_change_them():
    calls = []

    def noting(name, x, k):
        calls.append((name, k, x.shape))
        x += 0
        return x

    acuity.assess(problem(acuity.Model(partial(noting, "step"), partial(noting, "observe"), 3, 3), "etkf", steps=2, members=9))

    assert calls == [("step", 0, (9, 3)), ("observe", 1, (9, 3)), ("step", 1, (9, 3)), ("observe", 2, (9, 3))]


def test_names_may_be_any_labels_or_be_left_out():
    def asked(**names):
        prior = {"kind": "model", "model": acuity.Model(same, lambda x, k: x[:, 0], **names), "mean": [0, 0], "covariance": [1, 0.1]}
        return acuity.design({"prior": {**prior, "filter": {"name": "ekf"}}, "bound": {"variance": 0.25}})

    assert asked().used == ["m1"]
    assert asked(states=["x", "v"], sensors=[17]).used == [17]
    assert asked().cost == pytest.approx(3)


def test_the_ekf_takes_the_users_jacobians():
    jacobians = {"step_jacobian": lambda x, k: np.diag(x), "observe_jacobian": lambda x, k: 2 * np.eye(3)}
    squares = acuity.Model(lambda x, k: x**2 / 2, lambda x, k: 2 * x, **jacobians)
    wrong = acuity.Model(same, same, step_jacobian=lambda x, k: np.eye(2))

    deviations = acuity.assess(problem(squares, "ekf"), installed="m1=1").deviations

    assert list(deviations.values()) == pytest.approx([(1 / 11.8**2 + 4) ** -0.5, 11, 49.2])
    with pytest.raises(acuity.InputError, match=r"step_jacobian at step 0: returned the shape \(2, 2\), but \(3, 3\)"):
        acuity.design(problem(wrong, "ekf"))


@pytest.mark.parametrize("standing", [False, True])
def test_an_exception_comes_back_as_itself_with_its_traceback(standing):
    raised = OSError("the licence has run out")

    def breaking(x, k):
        if k == 2:
            raise raised
        return lorenz(x, k)

    with pytest.raises(OSError) as caught:
        acuity.design(problem(model(breaking), steps=1 if standing else 3), standing=standing)

    assert caught.value is raised
    assert traceback.extract_tb(raised.__traceback__)[-1].name == "breaking"
    assert acuity.design(problem(model())).succeeded


@pytest.mark.parametrize(
    ("observe", "says"),
    [
        (lambda x, k: x[:, :2], r"observe at step 1, members 1 to 13: returned the shape \(13, 2\), but \(13, 3\) is needed"),
        (lambda x, k: x.T, r"returned the shape \(3, 13\)"),
        (lambda x, k: None, "observe at step 1, members 1 to 13: returned None"),
        (lambda x, k: x * 1j, "complex128"),
        (lambda x, k: np.where(np.arange(13)[:, None] == 4, [0, np.nan, 0], x), "observe at step 1, member 5: returned NaN for 'm2'"),
        (lambda x, k: np.ma.masked_greater(x, 20), "member 1: returned NaN for 'm3'"),
        (lambda x, k: acuity.design(problem(BUILT_IN)), "cannot call acuity"),
    ],
)
def test_a_wrong_result_names_the_function_the_member_and_the_step(observe, says):
    with pytest.raises(acuity.InputError, match=says):
        acuity.design(problem(model(observe=observe)))


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({"step": 3}, "`step`: must be a function"),
        ({"states": "xyz"}, "`states`: must be a list"),
        ({"states": ["x", "y"]}, "mean: has 3 values, but the model has 2 states"),
        ({"sensors": ["a", "b", "a"]}, "sensors: has the name 'a' more than once"),
        ({"process_noise": [1, -1, 1]}, "process_noise.*cannot be negative"),
        ({"executor": object()}, "get_executor"),
        ({"tasks": 0}, "`tasks`"),
    ],
)
def test_a_malformed_model_is_refused(settings, says):
    with pytest.raises(acuity.InputError, match=says):
        acuity.design(problem(acuity.Model(**{"step": same, "observe": same, **settings})))


def test_ctrl_c_inside_a_function_ends_the_call():
    def interrupted(x, k):
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(60)

    with pytest.raises(KeyboardInterrupt):
        acuity.design(problem(model(interrupted)))

    assert acuity.design(problem(model())).succeeded


def test_the_time_limit_cancels_the_tasks_that_wait():
    begun = []

    def counted(x, k):
        begun.append(k)
        return sleeping(x, k)

    with ThreadPoolExecutor(1) as thread:
        answer = acuity.design(problem(model(counted, executor=thread), "etkf", members=50), time_limit=0.2)

    assert answer.status == "failed"
    assert "time limit" in answer.json["reason"]
    assert len(begun) < 50


def test_processes_give_the_same_numbers_and_their_own_exception():
    with ProcessPoolExecutor(2, get_context("spawn")) as processes:
        answer = acuity.design(problem(model(executor=processes), "enkf", members=100))
        with pytest.raises(LookupError, match="no table for step 0") as caught:
            acuity.design(problem(model(failing, executor=processes)))

    assert list(answer.precisions) == list(acuity.design(problem(model(), "enkf", members=100)).precisions)
    assert "in failing" in str(caught.value.__cause__)


def test_a_dask_cluster_that_loses_a_worker_gives_the_same_run(tmp_path):
    step = partial(lorenz_that_kills_its_process_once, tmp_path / "killed")
    settings = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None, "local_directory": tmp_path, "silence_logs": 50}

    with distributed.LocalCluster(host="127.0.0.1", **settings) as cluster, distributed.Client(cluster) as client:
        spread = acuity.run(problem(model(step, executor=client.get_executor()), "enkf", members=8), cycles=5)
        with pytest.raises(LookupError, match="no table for step 0"):
            acuity.design(problem(model(failing, executor=client.get_executor())))

    assert (tmp_path / "killed").exists()
    assert spread.json["cycles"] == acuity.run(problem(model(), "enkf", members=8), cycles=5).json["cycles"]


def test_a_nan_among_the_members_of_a_twin_run_is_named_in_the_failure():
    def observe(x, k):
        return np.where(k == 50 and len(x) >= 40, np.nan, x)

    model = acuity.Model(lambda x, k: 0.9 * x, observe, process_noise=0.5)
    prior = {"kind": "model", "model": model, "mean": [0, 0], "covariance": 1, "filter": {"name": "etkf", "members": 20}}
    answer = acuity.design({"prior": prior, "bound": {"variance": 0.5}}, standing=True)
    assert answer.status == "failed"
    assert "first broke down at model, observe at step 50, member 1: returned NaN for 'm1'" in answer.json["reason"]


def test_the_channels_of_a_simulators_device_have_one_precision_and_a_reading_each():
    model = acuity.Model(lambda x, k: x, lambda x, k: x, states=2, sensors=["east", "north"])
    prior = {"kind": "model", "model": model, "mean": [0, 0], "covariance": [1, 0.5], "filter": {"name": "ekf"}}
    problem = {"prior": prior, "bound": {"variance": 0.25}, "sensors": {"devices": {"gps": ["east", "north"]}, "cost": {"gps": 2}}}
    answer = acuity.design(problem)
    assert (answer.used, answer.precisions, answer.cost) == (["gps"], pytest.approx([3]), pytest.approx(6))

    loop = acuity.Loop(problem)
    assert loop.plan().used == ["gps"]
    loop.assimilate({"north": 5, "east": 4})
    assert loop.mean == pytest.approx([3, 3])
