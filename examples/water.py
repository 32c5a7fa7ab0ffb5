"""Places pressure loggers on EPANET's network Net3, to tell the demand of each district. WNTR is the simulator."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
import wntr  # type: ignore[import-untyped]

import acuity

DISTRICTS = {"south": 31, "centre": 31, "north": 30}  # Their numbers of junctions. A state is one's demand over its usual demand.
SPREAD, BOUND, NOISE = 0.2, 0.08, 0.02  # Standard deviations: of a state, of its error, and of a logger in metres of head.
network = wntr.network.WaterNetworkModel("Net3")
network.options.time.duration = 0
junctions = sorted(network.junction_name_list, key=lambda name: network.get_node(name).coordinates[1])
demands = [network.get_node(name).demand_timeseries_list[0] for name in junctions]
usual = np.array([demand.base_value for demand in demands])


def steady(members: np.ndarray, _step: int) -> np.ndarray:
    return members


def pressures(members: np.ndarray, _step: int) -> list[np.ndarray]:
    rows = []
    for member in members:
        for demand, value in zip(demands, usual * np.repeat(member, list(DISTRICTS.values())), strict=True):
            demand.base_value = value
        network.reset_initial_values()
        rows.append(wntr.sim.WNTRSimulator(network).run_sim().node["pressure"].loc[0, junctions].to_numpy())
    return rows


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        model = acuity.Model(steady, pressures, states=list(DISTRICTS), sensors=junctions, executor=pool)
        prior = {"kind": "model", "model": model, "mean": np.ones(len(DISTRICTS)), "covariance": SPREAD**2, "testMembers": 200}
        prior["filter"] = {"name": "etkf", "members": 100}
        answer = acuity.design({"prior": prior, "bound": {"variance": BOUND**2}}, instruments={"logger": (NOISE, 400)}, calibrate=True)
    print(answer, answer.used, *answer.notes, sep="\n")
