import json

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from simulators import BUILT_IN, model, problem, same

import acuity

SUPPLIED = ROOT.parent / "shared/scale/supplied"
SIZE = 30
ANGLES = 2 * np.pi * np.arange(SIZE) / SIZE
RING = SIZE / (2 * np.pi) * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])


def lorenz96(x, k):
    def slope(x):
        return (np.roll(x, -1, 1) - np.roll(x, 2, 1)) * np.roll(x, 1, 1) - x + 8

    first = slope(x)
    second = slope(x + 0.025 * first)
    third = slope(x + 0.025 * second)
    return x + 0.05 / 6 * (first + 2 * second + 2 * third + slope(x + 0.05 * third))


def on_a_ring(simulator, filter="letkf", localization=3):
    settings = {"name": filter, "members": 10, "localization": localization}
    prior = {"kind": "model", "model": simulator, "mean": 2 + 3 * np.sin(7 * ANGLES), "covariance": 0.1, "filter": settings}
    return {"prior": prior, "bound": {"variance": 0.05}}


@pytest.mark.parametrize("filter", ["letkf", "etkf"])
def test_a_model_with_coordinates_is_localised_as_the_built_in_one_is(filter):
    expected = acuity.run(on_a_ring({"name": "lorenz96", "size": SIZE}, filter), cycles=3)

    run = acuity.run(on_a_ring(acuity.Model(lorenz96, same, state_coordinates=RING, sensor_coordinates=RING), filter), cycles=3)

    assert run.json["meanCost"] == pytest.approx(expected.json["meanCost"], rel=1e-4)


def test_coordinates_go_by_name_and_a_sensor_lies_at_the_state_of_its_name():
    names = [f"cell{k}" for k in range(SIZE)]
    shuffled = pd.DataFrame(RING, index=names, columns=["x", "y"]).sample(frac=1, random_state=1)
    in_order = acuity.Model(lorenz96, lambda x, k: x[:, ::2], state_coordinates=RING, sensor_coordinates=RING[::2])
    by_name = acuity.Model(lorenz96, lambda x, k: x[:, ::2], names, names[::2], state_coordinates=shuffled)
    expected = acuity.design(on_a_ring(in_order), budget=100)

    answer = acuity.design(on_a_ring(by_name), budget=100)

    assert answer.succeeded
    assert answer.precisions == pytest.approx(expected.precisions, rel=1e-9)


def test_a_loop_on_a_line_leaves_the_spread_that_it_planned():
    loop = acuity.Loop(on_a_ring(acuity.Model(lorenz96, same, state_coordinates=np.arange(SIZE), sensor_coordinates=np.arange(SIZE))))

    plan = loop.plan()
    acuity.shutdown()
    loop.assimilate({name: 2.0 for name in plan.used})

    assert loop.std.max() ** 2 == pytest.approx(0.05, rel=1e-6)


@pytest.mark.parametrize(
    ("coordinates", "message"),
    [
        ({}, "state_coordinates"),
        ({"state_coordinates": RING}, "sensor_coordinates: is needed, since no state is named 'm1'"),
        ({"state_coordinates": RING.T, "sensor_coordinates": RING}, "is 2 × 30, but needs 30 rows and one to three columns"),
        ({"state_coordinates": RING, "sensor_coordinates": ANGLES}, "is 30 × 1, but needs 30 rows and the columns of the states"),
    ],
)
def test_missing_or_misshapen_coordinates_are_refused(coordinates, message):
    with pytest.raises(acuity.InputError, match=message):
        acuity.design(on_a_ring(acuity.Model(lorenz96, same, **coordinates)))


def test_few_members_and_no_localisation_get_a_warning():
    answer = acuity.design(on_a_ring(acuity.Model(lorenz96, same), localization=None))

    assert "10 members are few for 30 states, and nothing is localised" in " ".join(answer.warnings)


@pytest.mark.skipif(not SUPPLIED.exists(), reason="The reference data in ../shared is absent.")
def test_the_reference_ensemble_costs_the_same_from_its_files_and_from_an_array():
    first, second = json.loads((SUPPLIED / "expected.json").read_text())
    members = pd.read_csv(SUPPLIED / "states.csv")
    places = pd.read_csv(SUPPLIED / "coordinates.csv")

    framed = acuity.design(states=members, measurements=members, stations=places, localization=10, rms=0.3**0.5, max_precision=25)

    assert acuity.design(SUPPLIED / "problem.json").cost == pytest.approx(first["cost"], rel=1e-6)
    assert framed.cost == pytest.approx(second["cost"], rel=1e-6)


def test_filters_are_compared_on_a_simulator_as_on_the_built_in_model():
    expected = acuity.compare(problem(BUILT_IN, alpha=1), filters=["ukf", "enkf:members=50"]).to_frame()

    frame = acuity.compare(problem(model(), alpha=1), filters=["ukf", "enkf:members=50"]).to_frame()

    assert list(frame.index) == ["ukf", "enkf:members=50"]
    assert list(frame["calibratedCost"]) == pytest.approx(list(expected["calibratedCost"]), rel=1e-4)
