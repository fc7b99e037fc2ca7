"""Stopping a solve, and running beside other threads. No test depends on how fast the solver is."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import optimize

import leadline as ll

LONG = 120


@pytest.fixture(autouse=True)
def ctrl_c_as_in_a_terminal():
    """A shell starts background jobs with SIGINT ignored, and the package leaves it so."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def endless_problem():
    """A market split: a first point is trivial, and the proof takes years."""
    weights = np.random.default_rng(4).integers(100, size=(8, 70))
    pick, miss = ll.Variable(70, boolean=True, value=0), ll.Variable(8, nonneg=True, value=weights.sum(axis=1) // 2)
    return ll.Problem(ll.Minimize(ll.sum(miss)), [weights @ pick + miss == weights.sum(axis=1) // 2]), miss


def signal_from_another_thread(number):
    """Returns a callback that has the signal sent a moment later, which needs the solve to have released the GIL."""
    timer = threading.Timer(0.05, os.kill, (os.getpid(), number))
    return lambda *_: timer.start() if timer.ident is None else None


def test_ctrl_c_returns_the_best_point():
    problem, miss = endless_problem()
    handler = signal.getsignal(signal.SIGINT)
    best = problem.solve(on_incumbent=signal_from_another_thread(signal.SIGINT), time_limit=LONG, verbose=False)
    assert problem.status == "interrupted"
    assert problem.result.bound <= best == pytest.approx(miss.value.sum())
    assert signal.getsignal(signal.SIGINT) is handler


def test_what_a_signal_handler_raises_comes_back():
    def expire(*_):
        raise TimeoutError

    previous = signal.signal(signal.SIGUSR1, expire)
    try:
        with pytest.raises(TimeoutError):
            endless_problem()[0].solve(on_incumbent=signal_from_another_thread(signal.SIGUSR1), time_limit=LONG)
        assert signal.getsignal(signal.SIGUSR1) is expire
    finally:
        signal.signal(signal.SIGUSR1, previous)


def interrupting_rosenbrock(presses):
    calls = []

    def objective(x):
        calls.append(None)
        if len(calls) == 20:
            for _ in range(presses):
                signal.raise_signal(signal.SIGINT)
            threading.Event().wait(0.05)
        return optimize.rosen(x)

    return objective


def test_ctrl_c_lets_a_function_finish_and_a_second_one_ends_it():
    result = ll.solve_nlp(interrupting_rosenbrock(1), [-1.2, 1])
    assert result.status == "interrupted"
    assert result.objective == optimize.rosen(result.x) < optimize.rosen([-1.2, 1])
    with pytest.raises(KeyboardInterrupt):
        ll.solve_nlp(interrupting_rosenbrock(2), [-1.2, 1])


def test_ctrl_c_that_comes_too_late_for_the_solve_is_not_lost():
    with pytest.raises(KeyboardInterrupt):
        ll.solve_nlp(optimize.rosen, [0, 0], on_incumbent=lambda *_: signal.raise_signal(signal.SIGINT))


def test_a_callback_stops_the_solve_by_returning_true():
    (problem, miss), points = endless_problem(), []
    best = problem.solve(
        on_incumbent=lambda objective, x: points.append((objective, problem.unpack(x)[miss])),
        on_progress=lambda progress: progress.nodes > 10 and progress.bound <= progress.objective,
        time_limit=LONG,
    )
    assert (problem.status, points[-1][0]) == ("interrupted", best)
    assert points[-1][1].tolist() == miss.value.tolist()


def test_callbacks_stay_on_the_calling_thread():
    threads = set()

    def note(*_):
        threads.add(threading.get_ident())

    endless_problem()[0].solve(log=note, on_progress=note, on_incumbent=note, threads=2, node_limit=3000)
    assert threads == {threading.get_ident()}


def test_a_stopped_solve_resumes_from_its_checkpoint(tmp_path):
    problem, path = endless_problem()[0], tmp_path / "search"
    first = problem.solve(checkpoint=path, node_limit=200)
    assert problem.solve(resume=path, on_progress=lambda progress: progress.nodes > 0, time_limit=LONG) <= first
    assert problem.result.nodes >= 200


def test_the_gil_is_released():
    """Off the main thread and with no log, a solve calls no Python. So only without the GIL can this thread count."""
    model, ticks = endless_problem()[0].build(), 0
    with ThreadPoolExecutor() as pool:
        solve = pool.submit(model.solve, time_limit=1, verbose=False)
        while not solve.done():
            ticks += 1
            threading.Event().wait(0.001)
    assert solve.result().status == "time_limit"
    assert ticks > 20


def test_threads_may_share_a_program():
    program = ll.QuadraticProgram(np.eye(30), np.ones(30), lower=-0.5)
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: program.solve(np.zeros(30), verbose=False).objective, range(50))) == {-11.25}
