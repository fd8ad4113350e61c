"""The installed package, against closed forms."""

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from multiprocessing import get_context
from pathlib import Path

import matplotlib
import nbclient
import nbformat
import numpy as np
import pytest
import sympy

import bifurca

matplotlib.use("Agg")

SIR = """dS/dt = mu - beta*S*I - mu*S
dI/dt = beta*S*I - (gamma + mu)*I
beta = 0.5, gamma = 0.2, mu = 0.05
S(0) = 0.9, I(0) = 0.1
infected: I
vary: beta = 0:1
"""
beta, gamma, mu, t = sympy.symbols("beta gamma mu t")


def test_a_model_is_the_same_from_text_a_file_a_dict_and_sympy(tmp_path: Path) -> None:
    (tmp_path / "sir.txt").write_text(SIR, encoding="utf-16")
    values = {beta: 0.5, gamma: sympy.Rational(1, 5), mu: 0.05}
    s, i = sympy.Function("S")(t), sympy.Function("I")(t)
    rates = {"S": "mu - beta*S*I - mu*S", "I": "beta*S*I - (gamma + mu)*I"}
    equations = [
        sympy.Eq(s.diff(t), mu - beta * s * i - mu * s),
        sympy.Eq(i.diff(t), beta * s * i - (gamma + mu) * i),
    ]
    others = [bifurca.Model.from_equations(own, values, infected=["I"]) for own in (rates, equations)]
    for model in [bifurca.Model(SIR), bifurca.Model.open(tmp_path / "sir.txt"), *others]:
        result = model.threshold(vary={"beta": (0, 1)})
        assert (result.r0, result.direction) == (pytest.approx(2), "forward")
        assert sympy.simplify(result.sympy() - beta / (gamma + mu)) == 0


def test_the_functions_of_sympy_keep_their_values() -> None:
    x = sympy.Symbol("x")
    rate = sympy.E + sympy.Abs(mu) + sympy.Max(mu, 2) + sympy.Piecewise((mu**2, mu < 0), (7, True)) - x
    result = bifurca.Model.from_equations({x: rate}, {mu: -3}).equilibria()
    assert result.equilibria[0].state == pytest.approx([math.e + 3 + 2 + 9])


def test_the_arguments_of_a_function_of_sympy_keep_their_meaning() -> None:
    x, y, n = sympy.Function("x"), sympy.Function("y"), sympy.Symbol("n")

    def states(equations: object) -> list[float]:
        model = bifurca.Model.from_equations(equations, {mu: 2.5})
        return sorted(model.equilibria().equilibria.state[:, 0])

    assert states(sympy.Eq(x(n + 1), mu * x(n) * (1 - x(n)))) == pytest.approx([0, 0.6])
    assert states([sympy.Eq(2 * x(n).diff(n) + x(n), mu)]) == pytest.approx([2.5])
    pair = sympy.Matrix([x(t), y(t)])
    assert states([sympy.Eq(pair.diff(t), sympy.Matrix([y(t) - x(t), mu - y(t)]))]) == pytest.approx([2.5])
    for rate, told in [(-mu * x(t - 2), "delay"), (x(0) - mu * x(t), "give that value a name")]:
        with pytest.raises(bifurca.InputError, match=told):
            states([sympy.Eq(x(t).diff(t), rate)])
    with pytest.raises(bifurca.InputError, match="no first derivative"):
        states([sympy.Eq(x(t).diff(t, 2), -mu * x(t))])


def test_formulas_come_back_in_the_users_own_symbols() -> None:
    (pi, b), rate = sympy.symbols("pi b", positive=True), sympy.IndexedBase("beta")[1]
    s, i = sympy.Function("S")(t), sympy.Function("I")(t)
    rates = {s: pi - rate * s * i - b * s, i: rate * s * i - b * i}
    model = bifurca.Model.from_equations(rates, {pi: 2, rate: 1, b: 1}, infected=[i], vary={rate: (0, 2)})
    theory = pickle.loads(pickle.dumps(model)).theory()
    assert theory.sympy("r0") == rate * pi / b**2
    assert theory.sympy("critical_value") == b**2 / pi
    assert bifurca.Model(repr(model)).threshold().sympy().has(sympy.Symbol("pi"))
    both = bifurca.Model.from_equations({s: sympy.pi - pi * s}, {pi: 2})
    assert both.equilibria().equilibria[0].state == pytest.approx([math.pi / 2])


def test_results_give_arrays_and_formulas() -> None:
    model = bifurca.Model(SIR)
    endemic = next(own for own in model.diagram().branches if not own.disease_free).points
    assert endemic.state[:, 0] == pytest.approx(0.25 / endemic.parameter)
    assert endemic.stable.dtype == bool
    run = bifurca.Model("x' = -k*x\nk = 1\nx(0) = 1").simulate(set={"k": np.float64(2)}, until=1)
    assert run.states[:, 0] == pytest.approx(np.exp(-2 * run.times), rel=1e-6)
    assert model.simulate(start={"I": 0.3}).named()["I"][0] == 0.3
    points = bifurca.Model("x' = a*x - x^2 + x^3\na = 0\nvary: a = -1:1").diagram().bifurcations
    assert points[points.kind == "fold"].parameter == pytest.approx([0.25])
    assert len(points[points.kind == "hopf"]) == 0
    theory = model.theory()
    assert sympy.simplify(theory.sympy(theory.critical_value) - gamma - mu) == 0


@pytest.mark.filterwarnings("ignore::bifurca.BifurcaWarning")
@pytest.mark.parametrize(
    ("example", "command", "options"),
    [
        ("sir", "diagram", {"log_y": True, "compare": {"gamma": [0.1, 0.3]}}),
        ("sir", "threshold", {}),
        ("sir", "theory", {}),
        ("sir", "simulate", {"start": [{"I": 0.2}, {"I": 0.3}], "y": ["S", "I"]}),
        ("competition", "portrait", {"xlim": (-1, 9)}),
        ("logistic-map", "orbits", {"steps": 20}),
        ("budworm", "curves", {"vary": {"r": (0.05, 1), "q": (2, 20)}}),
        ("schnakenberg", "turing", {"domain": (1, 0.5)}),
        ("fisher", "wave", {"speed": 3}),
        ("clock", "resetting", {"kick": {"y": -0.5}}),
        ("sir", "report", {"lang": "es"}),
    ],
)
def test_each_analysis_shows_itself_and_draws_on_an_axis(example: str, command: str, options: dict) -> None:
    import matplotlib.pyplot as plt

    result = getattr(bifurca.Model.example(example), command)(**options)
    assert result.command == command and "<img" in result._repr_html_()
    figure, ax = plt.subplots()
    assert result.plot(ax).has_data()
    figure.canvas.draw()
    plt.close(figure)


def test_files_are_those_of_the_command(tmp_path: Path) -> None:
    (tmp_path / "sir.txt").write_text(SIR)
    command = [Path(sys.executable).with_name("bifurca"), "diagram", "sir.txt", "--out", "."]
    subprocess.run([*command, "--format", "pdf,svg,png,tex"], cwd=tmp_path, check=True)
    result = bifurca.Model.open(tmp_path / "sir.txt").diagram()
    for kind in ("pdf", "svg", "png", "tex", "csv"):
        [path] = result.save(tmp_path / f"ours.{kind}")
        assert path.read_bytes() == (tmp_path / f"diagram.{kind}").read_bytes()
    assert bifurca.Result.open(tmp_path / "diagram.json").bifurcations.parameter == pytest.approx([0.25])
    assert tmp_path / "c-standalone.tex" in bifurca.Model(SIR).report().save(tmp_path / "c.tex")
    assert subprocess.run([*command, "--set", "no=1"], cwd=tmp_path).returncode == 2


def test_mistakes_and_gaps_have_the_messages_of_the_command() -> None:
    with pytest.raises(bifurca.InputError, match="unknown name `b`") as caught:
        bifurca.Model("x' = a - b*x\na = 1")
    assert caught.value.place == pickle.loads(pickle.dumps(caught.value)).place == (1, 10)
    with pytest.raises(bifurca.InputError, match="did you mean `until`"):
        bifurca.Model(SIR).simulate(untill=3)
    with pytest.raises(bifurca.InputError, match="no keyword `cycles`"):
        bifurca.Model(SIR).diagram(cycles=False)
    with pytest.raises(TypeError):
        bifurca.Model(SIR).parameters["beta"] = 1
    with pytest.raises(bifurca.NotApplicableError):
        bifurca.Model(SIR).resetting()
    with pytest.warns(bifurca.BifurcaWarning, match="blows up"):
        assert not bifurca.Model("x' = x^2\nx(0) = 1").simulate(until=2).complete


@pytest.mark.parametrize("method", ["spawn", "fork"])
def test_a_sweep_can_be_spread_over_processes(method: str) -> None:
    models = [bifurca.Model(SIR).replace(set={"gamma": own}) for own in (0.1, 0.5)]
    assert models[0].diagram().complete
    with get_context(method).Pool(2) as pool:
        results = pool.map_async(bifurca.Model.diagram, models).get(120)
    assert [own.bifurcations[0].parameter for own in results] == pytest.approx([0.15, 0.55])


def test_other_threads_run_and_ctrl_c_stops_an_analysis() -> None:
    def interrupt() -> None:
        time.sleep(0.3)
        os.kill(os.getpid(), signal.SIGINT)

    # It would take hours, and the signal comes only if the lock is free.
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=interrupt).start()
        bifurca.Model.example("lorenz").orbits(steps=1000, transient=10**6)
    assert bifurca.Model(SIR).threshold().r0 == pytest.approx(2)


def test_the_notebook_recovers_its_rate() -> None:
    notebook = nbformat.read(Path(__file__).parent.parent / "sweep-and-fit.ipynb", 4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    printed = [
        own["text"]
        for cell in notebook.cells
        for own in cell.get("outputs", [])
        if own.get("name") == "stdout"
    ]
    assert float(printed[0].removeprefix("beta = ")) == pytest.approx(1.2, abs=0.03)
