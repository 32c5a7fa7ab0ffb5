"""Buys accelerometers for a shear building on shaking ground, and estimates its sway from their record."""

import numpy as np
import pandas as pd
from scipy import signal

import acuity

FLOORS, STIFFNESS, DAMPING = 6, 1500.0, 2.0  # Per unit of a floor's mass: 1/s² and 1/s.
TIME_STEP, SHAKING, BOUND = 0.01, 0.02, 0.0001  # s; the ground's acceleration in (m/s²)²·s; m.
INSTRUMENTS = {"mems": (0.05, 200), "force-balance": (0.01, 900)}  # The noise in m/s², and the price.

floors = [f"floor{number + 1}" for number in range(FLOORS)]
sways = [f"{floor}_sway" for floor in floors]
drift = np.eye(FLOORS) - np.eye(FLOORS, k=-1)
acceleration = -np.hstack([STIFFNESS * drift.T @ drift, DAMPING * drift.T @ drift])
dynamics = np.vstack([np.eye(FLOORS, 2 * FLOORS, k=FLOORS), acceleration])
ground = np.repeat([[0.0], [-1.0]], FLOORS, axis=0)

model: dict[str, object] = {"name": "linear", "states": sways + [f"{floor}_speed" for floor in floors], "sensors": floors}
model |= {"dynamics": dynamics, "sensorMatrix": acceleration, "timeStep": TIME_STEP, "processNoiseDensity": SHAKING * ground @ ground.T}
prior = {"kind": "model", "model": model, "mean": np.zeros(2 * FLOORS), "covariance": 1e-6}
problem = {"prior": prior, "standing": True, "targets": sways, "bound": {"variance": BOUND**2}}
answer = acuity.design(problem, instruments=INSTRUMENTS)
print(answer)

# A minute's record, simulated ten times as finely as it is read.
random = np.random.default_rng(0)
times = np.arange(0, 60, TIME_STEP / 10)
shaking = random.normal(0, np.sqrt(SHAKING / times[1]), len(times))
_, outputs, states = signal.lsim((dynamics, ground, acceleration, np.zeros((FLOORS, 1))), shaking, times, interp=False)
record = pd.DataFrame(outputs[10::10], columns=floors)[answer.used]
record += random.normal(0, answer.precisions[answer.precisions > 0] ** -0.5, record.shape)

estimates = acuity.estimate(problem, design=answer, new=record)
errors = np.sqrt(np.mean((estimates[sways].to_numpy() - states[10::10, :FLOORS]) ** 2, axis=0))
print(f"The roof sways by {1000 * states[:, FLOORS - 1].std():.1f} mm. The largest RMS error is {1000 * errors.max():.3f} mm.")
