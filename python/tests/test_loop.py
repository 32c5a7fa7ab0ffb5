import json

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from simulators import lorenz, model, problem

import acuity

F = np.array([[1, 1], [0, 0.9]])
CART = {"name": "linear", "states": ["x", "v"], "sensors": ["gps", "wheel"], "transition": F, "sensorMatrix": np.eye(2)}


def cart(steps=1, **more):
    prior = {"kind": "model", "model": {**CART, "processNoise": 0.2, **more}, "mean": [0, 1], "covariance": 1, "steps": steps}
    return {"prior": prior, "bound": {"variance": 0.25}, "sensors": {"cost": {"wheel": 0.5}, "maxPrecision": 30}}


def cycle(loop, count=1):
    for _ in range(count):
        plan = loop.plan()
        loop.assimilate(np.where(plan.precisions > 0, loop.mean + 0.3, np.nan))
    return [*loop.mean, *loop.std]


def test_a_loop_is_the_textbooks_filter_at_the_precisions_that_it_plans():
    loop = acuity.Loop(cart(inputMatrix=[0, 2], inputs=["push"]))
    mean = np.array([0.0, 1.0])
    covariance = np.eye(2)
    for step in range(5):
        plan = loop.plan({"push": step})
        readings = np.array([step, np.nan if step == 2 else 1.0])

        loop.assimilate(readings)

        mean = F @ mean + [0, 2 * step]
        precisions = np.where(np.isnan(readings), 0, plan.precisions)
        covariance = np.linalg.inv(np.linalg.inv(F @ covariance @ F.T + 0.2 * np.eye(2)) + np.diag(precisions))
        mean = mean + covariance @ (precisions * np.nan_to_num(readings - mean))
        assert (plan.cycle, plan.succeeded, plan.names) == (step + 1, True, ["gps", "wheel"])
        assert loop.mean == pytest.approx(mean)
        assert loop.std == pytest.approx(np.sqrt(np.diag(covariance)))
    assert (loop.cycles, loop.states, loop.warning) == (5, ["x", "v"], None)
    assert repr(plan) == f"Window 5: reading {len(plan.used)} sensors at a cost of {plan.cost:.6g} meets the bound."


@pytest.mark.parametrize("named", [{"wheel": [np.nan, 4], "gps": [1, 3]}, pd.Series({"gps@2": 3, "wheel@2": 4, "gps@1": 1})])
def test_readings_by_name_are_those_in_order(named):
    loops = [acuity.Loop(cart(steps=2)) for _ in range(2)]

    for loop, readings in zip(loops, [named, [1, np.nan, 3, 4]], strict=True):
        loop.plan()
        loop.assimilate(readings, precisions=[1, 1, 1, 1])

    assert list(loops[0].mean) == list(loops[1].mean)


def test_a_reading_that_was_not_planned_is_said_to_be_left_out():
    loop = acuity.Loop({**cart(), "targets": ["v"], "sensors": {"maxPrecision": {"gps": 0}}})
    assert loop.plan().used == ["wheel"]

    with pytest.warns(acuity.AcuityWarning, match="readings of gps were not planned"):
        loop.assimilate([100, 1])

    assert loop.mean[0] < 2


def test_a_window_out_of_reach_says_so_and_a_stopped_loop_takes_no_readings():
    relaxed = acuity.Loop(cart(), max_precision=1).plan()
    stopped = acuity.Loop(cart(), max_precision=1, on_infeasible="stop")
    stopped.plan()

    assert (relaxed.status, relaxed.succeeded, relaxed.used) == ("infeasible", False, ["gps", "wheel"])
    assert f"misses the bound, at {relaxed.ratio:.4g} times it" in repr(relaxed)
    with pytest.raises(acuity.InputError, match="has stopped"):
        stopped.assimilate([1, 1])


@pytest.mark.parametrize(
    ("readings", "says"),
    [
        ([1, 2, 3], "has 3 values, but 4 are needed"),
        ([[1, 2], [3, 4]], "must be flat"),
        ({"gsp": [1, 2]}, "'gsp' is not a known name"),
        ({"gps": 1}, "has 1 of 'gps', but the window takes 2"),
        ([np.inf] * 4, "must be finite"),
    ],
)
def test_bad_readings_are_refused_and_the_plan_stays(readings, says):
    loop = acuity.Loop(cart(steps=2))
    with pytest.raises(acuity.InputError, match="Call plan first"):
        loop.assimilate([1, 2, 3, 4])
    plan = loop.plan()

    with pytest.raises(acuity.InputError, match=says):
        loop.assimilate(readings)

    assert (loop.cycles, loop.plan().json) == (0, plan.json)


@pytest.mark.parametrize("fault", [ZeroDivisionError, KeyboardInterrupt])
def test_a_call_that_fails_or_is_interrupted_leaves_the_loop_as_it_was(fault):
    faults = [fault]

    def step(x, k):
        if k == 3 and faults:
            raise faults.pop()
        return lorenz(x, k)

    loop = acuity.Loop(problem(model(step), "enkf"), seed=4)
    before = cycle(loop, 3)
    with pytest.raises(fault):
        loop.plan()

    assert [*loop.mean, *loop.std] == before
    assert cycle(loop, 3) == cycle(acuity.Loop(problem(model(), "enkf"), seed=4), 6)


def test_loops_outlive_their_worker_and_each_other():
    loops = [acuity.Loop(cart(), standing=True) for _ in range(20)]
    held = loops[0].plan().precisions
    acuity.shutdown()

    ends = [cycle(loop, 2) for loop in loops]

    assert list(held) == list(acuity.design(cart(), standing=True).precisions)
    assert ends == [ends[0]] * 20


def test_a_checkpoint_resumes_with_its_pending_plan_in_a_loop_of_the_same_seed(tmp_path):
    path = tmp_path / "loop.json"
    first, second, other = (acuity.Loop(problem(model(), "etkf", rotate=True), seed=seed) for seed in (1, 1, 2))
    cycle(first, 2)
    first.plan()

    first.save(path)
    second.restore(path)

    assert cycle(second, 2) == cycle(first, 2)
    assert json.loads(path.read_text()).keys() == json.loads((ROOT / "tests/Fixtures/checkpoint-1.json").read_text()).keys()
    with pytest.raises(acuity.InputError, match="its seed is 1, but this loop's is 2"):
        other.restore(path)
    assert other.cycles == 0


def test_a_loop_needs_a_model_its_inputs_and_a_network_within_reach():
    with pytest.raises(acuity.InputError, match="must be 'model'"):
        acuity.Loop({"prior": {"kind": "linear", "covariance": 1, "sensorMatrix": 1}, "bound": {"variance": 1}})
    with pytest.raises(acuity.InputError, match="inputs: has 0 values, but 1 are needed, of u1"):
        acuity.Loop(cart(inputMatrix=[0, 2])).plan()
    with pytest.raises(acuity.InputError, match="has no network to hold. Infeasible"):
        acuity.Loop(cart(), standing=True, max_precision=0.01)


def test_a_loop_follows_the_schedule_of_its_problem():
    tariff = np.array([[1, 0.5], [9, 9], [1, 0.5]])
    scheduled = cart() | {"schedule": {"steps": 3}, "sensors": {"cost": tariff, "maxPrecision": 30}}
    answer = acuity.design(scheduled)
    loop = acuity.Loop(scheduled, design=answer)
    planned = []

    for _ in range(3):
        planned.append(loop.plan().precisions)
        cycle(loop)

    assert answer.status == "optimal"
    assert np.concatenate(planned).tolist() == answer.precisions.tolist()
    assert (tariff * planned).sum() == pytest.approx(answer.cost)
    with pytest.raises(acuity.InputError, match="ends at step 3"):
        loop.plan()
