"""SciPy's and NLopt's methods for the optimizer benchmark, which starts this script and answers for the models.

One JSON value a line: a task comes in, points of the unit cube go out and their responses come in, and null ends the task.
A task without a method asks for the methods' names.
"""
import json
import sys
import warnings

import nlopt
import numpy as np
from scipy import optimize

# The benchmark takes each peer at its best, so those that difference run with a fine step and with two that bear noise.
STEPS = (1e-6, 0.01, 0.03)
RADIUS = 0.2
TOLERANCE = 1e-4


class BudgetSpent(Exception):
    pass


def send(message):
    print(json.dumps(message), flush=True)


class Task:
    """A problem in the unit cube. A point that is asked for again costs nothing."""

    def __init__(self, message):
        self.start, self.seed, self.budget = np.array(message["start"]), message["seed"], message["budget"]
        self.is_complex = message["complex"]
        self.bounds = [(0, 1)] * len(self.start)
        self.known = {}

    def responses(self, x):
        point = tuple(np.clip(np.nan_to_num(x), 0, 1))
        if point not in self.known:
            if len(self.known) == self.budget:
                raise BudgetSpent
            send(point)
            self.known[point] = np.array(json.loads(sys.stdin.readline()), dtype=float)
        return self.known[point]

    def terms(self, x):
        r = self.responses(x)
        return np.hypot(r[::2], r[1::2]) if self.is_complex else r

    def worst(self, x):
        return float(self.terms(x).max())

    def jacobian(self, function, x, step):
        moves = np.diag(np.where(x + step <= 1, step, -step))
        return np.array([(function(x + move) - function(x)) / move.sum() for move in moves]).T

    # The minimax as a smooth problem: the last variable is a ceiling over all terms, and is minimized.
    def epigraph_start(self):
        return np.append(self.start, self.worst(self.start))

    def headroom(self, y):
        return y[-1] - self.terms(y[:-1])

    def headroom_jacobian(self, y, step):
        slopes = self.jacobian(self.terms, y[:-1], step)
        return np.hstack([-slopes, np.ones((len(slopes), 1))])


def slsqp_epigraph(task, step):
    constraint = {"type": "ineq", "fun": task.headroom, "jac": lambda y: task.headroom_jacobian(y, step)}
    optimize.minimize(lambda y: y[-1], task.epigraph_start(), jac=lambda y: np.eye(len(y))[-1], method="SLSQP",
                      bounds=task.bounds + [(0, None)], constraints=constraint, options={"ftol": 1e-8, "maxiter": task.budget})


def least_squares(task, step):
    optimize.least_squares(task.responses, task.start, lambda x: task.jacobian(task.responses, x, step), bounds=(0, 1))


def cobyla_epigraph(task):
    constraint = {"type": "ineq", "fun": lambda y: np.concatenate([task.headroom(y), y[:-1], 1 - y[:-1]])}
    optimize.minimize(lambda y: y[-1], task.epigraph_start(), method="COBYLA", constraints=constraint,
                      tol=TOLERANCE, options={"rhobeg": RADIUS, "maxiter": 2 * task.budget})


def scipy_local(task, method):
    optimize.minimize(task.worst, task.start, method=method, bounds=task.bounds)


def nlopt_solver(task, algorithm, count):
    nlopt.srand(task.seed)
    solver = nlopt.opt(algorithm, count)
    solver.set_lower_bounds(0)
    solver.set_upper_bounds(1)
    solver.set_initial_step(RADIUS)
    solver.set_xtol_abs(TOLERANCE)
    solver.set_maxeval(2 * task.budget)
    return solver


def stopping(solver, function):
    """An exception must not pass through NLopt's C code."""
    def guarded(*arguments):
        try:
            return function(*arguments)
        except BudgetSpent:
            solver.force_stop()
            return 0.0
    return guarded


def nlopt_scalar(task, algorithm):
    solver = nlopt_solver(task, algorithm, len(task.start))
    solver.set_min_objective(stopping(solver, lambda x, _: task.worst(x)))
    solver.optimize(task.start)


def nlopt_epigraph(task, algorithm, step=None):
    def objective(y, gradient):
        if gradient.size:
            gradient[:] = np.eye(len(y))[-1]
        return float(y[-1])

    def excess(result, y, gradient):
        result[:] = -task.headroom(y)
        if gradient.size:
            gradient[:] = -task.headroom_jacobian(y, step)

    solver = nlopt_solver(task, algorithm, len(task.start) + 1)
    solver.set_min_objective(objective)
    solver.add_inequality_mconstraint(stopping(solver, excess), np.zeros(len(task.terms(task.start))))
    solver.optimize(task.epigraph_start())


def methods(is_complex):
    table = {
        "NLopt BOBYQA": lambda t: nlopt_scalar(t, nlopt.LN_BOBYQA),
        "NLopt Subplex": lambda t: nlopt_scalar(t, nlopt.LN_SBPLX),
        "NLopt DIRECT-L": lambda t: nlopt_scalar(t, nlopt.GN_DIRECT_L),
    }
    if not is_complex:
        return table | {
            "SciPy L-BFGS-B": lambda t: scipy_local(t, "L-BFGS-B"),
            "SciPy Powell": lambda t: scipy_local(t, "Powell"),
            "SciPy dual_annealing": lambda t: optimize.dual_annealing(t.worst, t.bounds, x0=t.start, seed=t.seed),
        }
    table["SciPy COBYLA"] = cobyla_epigraph
    table["NLopt COBYLA"] = lambda t: nlopt_epigraph(t, nlopt.LN_COBYLA)
    for step in STEPS:
        table[f"SciPy SLSQP/{step}"] = lambda t, step=step: slsqp_epigraph(t, step)
        table[f"NLopt SLSQP/{step}"] = lambda t, step=step: nlopt_epigraph(t, nlopt.LD_SLSQP, step)
        table[f"SciPy least_squares/{step}"] = lambda t, step=step: least_squares(t, step)
    return table


def main():
    warnings.simplefilter("ignore", RuntimeWarning)
    while line := sys.stdin.readline():
        message = json.loads(line)
        table = methods(message["complex"])
        if "method" not in message:
            send(list(table))
            continue
        try:
            table[message["method"]](Task(message))
        except (BudgetSpent, nlopt.ForcedStop, nlopt.RoundoffLimited, RuntimeError):
            pass  # NLopt reports a failed line search as a RuntimeError. What a method found until then counts.
        send(None)


if __name__ == "__main__":
    main()
