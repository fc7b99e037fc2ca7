"""Designs a static output-feedback controller with leadline, and verifies the closed loop with SciPy.

An unstable plant dx/dt = A x + B u can be observed only through y = C x. The gain u = K y with the least LQ cost,
within the actuator's limits, solves a bilinear matrix inequality, since the unknown matrices P and K multiply:

    minimise trace(P)   subject to   P >= 0,   (A + B K C)' P + P (A + B K C) + Q + (K C)' R (K C) <= 0
"""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg import solve_continuous_lyapunov

import leadline as ll

# A pendulum, upright, driven by a motor with a lag. The states are the angle, its rate and the torque.
A = np.array([[0.0, 1.0, 0.0], [2.0, -0.5, 1.0], [0.0, 0.0, -4.0]])
B = np.array([[0.0], [0.0], [4.0]])
C = np.array([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]])  # the torque is not measured
Q = np.eye(3)
R = np.array([[0.5]])
LARGEST_GAIN = 5.0
TOLERANCE = 1e-4  # the solver's default relative gap


def design() -> tuple[np.ndarray, float]:
    """The best gain, and its cost."""
    K = ll.Variable((1, 2), "K", bounds=(-LARGEST_GAIN, LARGEST_GAIN))
    P = ll.Variable((3, 3), "P", symmetric=True)
    closed = A + B @ K @ C
    decay = closed.T @ P + P @ closed + Q + (K @ C).T @ R @ (K @ C) << 0
    problem = ll.Problem(ll.Minimize(ll.trace(P)), {"positive": P >> 0, "decay": decay})
    cost = problem.solve(time_limit=60)
    if problem.status != "optimal":
        raise SystemExit(f"No gain was proved best: {problem.result}")
    return K.value, cost


def verify(gain: np.ndarray, promised_cost: float) -> None:
    """Checks the poles, and computes the cost in two ways that owe nothing to the solver."""
    closed = A + B @ gain @ C
    weight = Q + (gain @ C).T @ R @ (gain @ C)
    poles = np.linalg.eigvals(closed)
    exact = float(np.trace(solve_continuous_lyapunov(closed.T, -weight)))

    def motion(_time: float, state: np.ndarray) -> np.ndarray:
        x = state[:-1]
        return np.append(closed @ x, x @ weight @ x)

    # trace(P) is the cost summed over the three unit initial states.
    simulated = sum(solve_ivp(motion, (0, 60), np.append(start, 0), rtol=1e-9).y[-1, -1] for start in np.eye(3))
    print(f"K = {gain.round(4)}, closed-loop poles {poles.round(3)}")
    print(f"cost: promised {promised_cost:.5f}, by Lyapunov's equation {exact:.5f}, simulated {simulated:.5f}")
    if poles.real.max() >= 0 or not np.allclose([exact, simulated], promised_cost, rtol=TOLERANCE):
        raise SystemExit("The closed loop does not keep the promise.")


if __name__ == "__main__":
    verify(*design())
