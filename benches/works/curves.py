"""Curves in two parameters: whole planes, and a fold of cycles and a homoclinic curve beside AUTO."""

import math
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import auto
import fortran
from measure import BY_HAND, ROOT, SYSTEMS, Bench, Command, Cost, Failure, Report, in_turn

Constants = dict[str, Any]
# Points of the plane, each parameter over the length of its range.
Line = list[tuple[float, float]]

MODELS = ROOT / "tests/models"
PLANES = {
    SYSTEMS / "bautin.ron": ["b1=-1:1", "b2=-2:1.5"],
    SYSTEMS / "hospital-beds.ron": [],
    MODELS / "harvest-plane.ron": ["q=0.5:0.9", "p4=2.6:3.3"],
    MODELS / "henon-plane.ron": ["alpha=-2:4", "beta=-1.5:0.9"],
    MODELS / "lorenz-plane.ron": [],
    SYSTEMS / "measles.ron": [],
    MODELS / "peroxidase.ron": [],
    MODELS / "rossler-plane.ron": [],
}
# R0 is 1 at beta = 52.02, and the model's own beta is 104.
DENGUE = ["phi=0:1.2", "beta=40:120"]
PLANE_REPEATS = 3
CURVE_REPEATS = 7
# How far bifurca lets a chord be from its curve, as a share of the ranges.
SAG = 1.5e-4
# An error at the frame above this share of the range is a disagreement.
AGREEMENT = 1e-6
# AUTO prints eleven digits, so no smaller error can be asked of it.
RESOLUTION = 1e-10
# Exact derivatives, and no search for special points. With a looser EPSS the ends miss the frame.
COMMON = {"JAC": 1, "ILP": 0, "ISP": 0, "DSMIN": 1e-8, "NMX": 3000, "EPSS": 1e-10}
FINE = {"NTST": 100, "NCOL": 6, "EPSL": 1e-10, "EPSU": 1e-10}
# At this accuracy degree 4 needs over twice the intervals, and 7 saves nothing.
# A last Newton correction of 1e-5 leaves an error of about its square.
COARSE = {"NCOL": 6, "EPSL": 1e-5, "EPSU": 1e-5}
MESHES = range(8, 61, 2)
# The time to which the homoclinic orbit is cut: 5 misses by 1.5e-10, 5.2 by 5e-11, and 6 by less than 1e-11.
DURATION, FINE_DURATION = 5.2, 6.0


@dataclass
class Compiled:
    """A model's executable, and the first parameter and the state of one equilibrium."""

    folder: Path
    start: list[float]

    def run(self, name: str, constants: Constants, after: Command | None = None) -> Command:
        """A finished run, which began where the run `after` ended."""
        if after:
            constants = constants | {"IRS": auto.points(after)[-1].label}
        command: Command = auto.run(self.folder, name, self.start, **COMMON | constants)
        if after:
            shutil.copy(after.folder / "fort.8", command.folder / "fort.3")
        command.run()
        return command


@dataclass
class Curve:
    """A curve that crosses its rectangle. AUTO's constants are in the scaled parameters."""

    work: str
    model: str
    kind: str
    ranges: dict[str, tuple[float, float]]
    sizes: list[float]
    equilibrium: list[float]
    problem: Constants
    # The edges on which it begins and ends.
    first: dict[int, float]
    last: dict[int, float]
    # AUTO has no control of its chords. This is the longest step, to two digits, that keeps them within SAG.
    step: float
    # Takes AUTO from the equilibrium to the first edge; the flag says whether it is for the reference.
    approach: Callable[[Compiled, "Curve", bool], Command]

    @property
    def spans(self) -> list[float]:
        return [high - low for low, high in self.ranges.values()]


def to_fold(model: Compiled, curve: Curve, _reference: bool) -> Command:
    steps = {"DS": 0.01, "DSMAX": 0.1}
    hopf = model.run("hopf", steps | {"IPS": 1, "ISP": 2, "PAR": curve.first, "DS": -0.01, "STOP": ["HB1"]})
    fold = model.run("cycles", FINE | steps | {"IPS": 2, "ILP": 1, "ICP": [1, 11], "STOP": ["LP1"]}, hopf)
    # The first run with ISW = 2 only computes the null vector.
    return model.run("first", FINE | steps | curve.problem | {"NMX": 5}, fold)


def to_homoclinic(model: Compiled, curve: Curve, reference: bool) -> Command:
    steps = {"DS": 0.01, "DSMAX": 0.1}
    hopf = model.run("hopf", steps | {"IPS": 1, "ISP": 2, "PAR": {2: 10 / curve.spans[1]}, "STOP": ["HB1"]})
    period = {11: FINE_DURATION if reference else DURATION}
    cycle = model.run("cycles", FINE | steps | {"IPS": 2, "ICP": [1, 11], "UZSTOP": period}, hopf)
    return model.run("first", FINE | steps | curve.problem | {"DS": -0.01, "UZSTOP": curve.first}, cycle)


CURVES = [
    Curve(
        work="A curve of folds of cycles, peroxidase",
        model="peroxidase",
        kind="cycle_fold",
        # The curves of torus points are outside.
        ranges={"k7": (3, 6), "k8": (0.45, 0.75)},
        sizes=[40, 4, 0.05, 2],
        equilibrium=[6, 47.2340426, 1.01424274, 0.0142196788, 0.150911617],
        problem={"IPS": 2, "ISW": 2, "ICP": [1, 2, 11], "THL": {11: 0}},
        first={2: 0.45 / 0.3},
        last={1: 3 / 3},
        step=-0.056,
        approach=to_fold,
    ),
    Curve(
        work="A homoclinic curve, Lorenz",
        model="lorenz-plane",
        kind="homoclinic",
        ranges={"rho": (5, 30), "sigma": (4, 20)},
        sizes=[20, 20, 30],
        equilibrium=[20, math.sqrt(19 * 8 / 3), math.sqrt(19 * 8 / 3), 19],
        # The saddle is the origin, so HomCont need not solve for it.
        problem={"IPS": 9, "ICP": [1, 2], "NUNSTAB": 1, "NSTAB": 2, "IEQUIB": 0},
        first={2: 4 / 16},
        last={2: 20 / 16},
        step=0.016,
        approach=to_homoclinic,
    ),
]


def compiled(bench: Bench, curve: Curve, parameters: dict[str, float]) -> Compiled:
    fixed = {name: fortran.number(value) for name, value in parameters.items() if name not in curve.ranges}
    for name, values in (("sizes", curve.sizes), ("spans", curve.spans)):
        fixed[f"{name}({len(values)})"] = "[" + ", &\n".join(map(fortran.number, values)) + "]"
    lines = "\n".join(f"double precision, parameter :: {name} = {value}" for name, value in fixed.items())
    folder = bench.folder / curve.model
    equations = (BY_HAND / f"{curve.model}.f90").read_text().replace("! CONSTANTS", lines)
    bench.auto.compile(folder, equations).run()
    sizes = [curve.spans[0], *curve.sizes]
    return Compiled(folder, [x / size for x, size in zip(curve.equilibrium, sizes, strict=True)])


def our_line(curve: Curve, result: dict[str, Any]) -> Line:
    found = [each for each in result["curves"] if each["kind"] != "hopf"]
    if (kinds := [each["kind"] for each in found]) != [curve.kind]:
        raise Failure(f"{curve.model}: bifurca should have one {curve.kind} curve, and has {kinds}")
    width, height = curve.spans
    return [(x / width, y / height) for x, y in (point["parameters"] for point in found[0]["points"])]


def their_line(curve: Curve, run: Command) -> Line:
    # The other free parameters follow the state.
    column = 1 - len(curve.problem["ICP"])
    return [(point.parameter, point.state[column]) for point in auto.points(run)]


def error(line: Line, reference: Line) -> float:
    """The larger error of the two ends, whichever way the line runs."""
    return min(max(math.dist(way[k], reference[k]) for k in (0, -1)) for way in (line, line[::-1]))


def sag(line: Line, reference: Line) -> float:
    """How far the reference's points are from the line's chords, at most."""

    def distance(point: complex, start: complex, end: complex) -> float:
        share = ((point - start) / (end - start)).real
        return abs(point - start - min(max(share, 0), 1) * (end - start))

    chords = [(complex(*start), complex(*end)) for start, end in pairwise(line) if start != end]
    return max(min(distance(complex(*point), *chord) for chord in chords) for point in reference)


def along(curve: Curve, step: float, edge: dict[int, float]) -> Constants:
    return curve.problem | {"DS": step, "DSMAX": abs(step), "UZSTOP": edge}


def coarsest(model: Compiled, curve: Curve, reference: Line, accuracy: float) -> tuple[int, Command]:
    """The fewest intervals that are this accurate, and the run along the curve with them."""
    start = curve.approach(model, curve, False)
    far = model.run("far", FINE | along(curve, curve.step, curve.last), start)
    for intervals in MESHES:
        mesh = COARSE | {"NTST": intervals, "NMX": 300}
        try:
            # Coming back on this mesh gives the first point the mesh's own error.
            back = model.run("back", mesh | along(curve, -curve.step, curve.first), far)
            run = model.run("timed", mesh | along(curve, curve.step, curve.last), back)
            if error(their_line(curve, run), reference) <= accuracy:
                return intervals, run
        except Failure:
            # Too coarse to converge.
            continue
    raise Failure(f"{curve.model}: AUTO is not accurate to {accuracy:.0e} with {MESHES[-1]} intervals")


def varying(ranges: list[str]) -> list[str]:
    return [word for each in ranges for word in ("--vary", each)]


def one_curve(bench: Bench, report: Report, curve: Curve) -> None:
    ranges = varying([f"{name}={low}:{high}" for name, (low, high) in curve.ranges.items()])
    words = ["curves", MODELS / f"{curve.model}.ron", *ranges]
    # AUTO's run has neither the curves of equilibria, nor a search for other cycles.
    flags = (["--periods", "0", "--doublings", "0"], ["--no-cycles"])
    jobs = [[bench.bifurca(*words, *each, cores=1)] for each in flags]
    jobs[0][0].run()
    result = bench.result("curves")
    ours, baseline = our_line(curve, result), None
    if bench.auto:
        model = compiled(bench, curve, result["parameters"])
        start = curve.approach(model, curve, True)
        fine = model.run("reference", FINE | along(curve, curve.step / 8, curve.last), start)
        reference = their_line(curve, fine)
        if (our_error := error(ours, reference)) > AGREEMENT:
            raise Failure(f"{curve.model}: bifurca's ends are {our_error:.1e} of the ranges from AUTO's")
        if (our_sag := sag(ours, reference)) > 2 * SAG:
            raise Failure(
                f"{curve.model}: bifurca's chords are {our_sag:.1e} of the ranges from AUTO's curve"
            )
        intervals, run = coarsest(model, curve, reference, max(our_error, RESOLUTION))
        theirs = their_line(curve, run)
        if (their_sag := sag(theirs, reference)) > SAG:
            raise Failure(f"{curve.model}: AUTO's chords are {their_sag:.2e} of the ranges from the curve")
        jobs.append([run])
        baseline = f"AUTO: run, {intervals} intervals of degree {COARSE['NCOL']}"
        report.note(
            f"{curve.work}: as shares of the ranges, bifurca's {len(ours)} points have ends within "
            f"{our_error:.0e} and chords within {our_sag:.2e}, and AUTO's {len(theirs)} within "
            f"{error(theirs, reference):.0e} and {their_sag:.2e}."
        )
    inner = ["cargo", "bench", "-q", "-p", "bifurca-cycles", "--bench", "one_curve", "--", words[1]]
    alone = float(Command([*inner, *ranges[1::2]], ROOT, {"RAYON_NUM_THREADS": "1"}).output())
    whole, without, *their_cost = in_turn(CURVE_REPEATS, *jobs)
    cost = Cost(whole.seconds - without.seconds, whole.megabytes)
    report.row(f"{curve.work}, one core", Cost(alone), baseline, *their_cost)
    report.row("The same, with its eight cuts and the regions", cost, baseline, *their_cost)


def one_plane(bench: Bench, report: Report, model: Path, ranges: list[str], *flags: str) -> None:
    command = bench.bifurca("curves", model, *varying(ranges), *flags, cores=2, statuses=(0, 1))
    # A run that fails with status 1 must not be credited with an earlier result.
    (saved := bench.folder / "curves.json").unlink(missing_ok=True)
    [cost] = in_turn(PLANE_REPEATS, [command])
    if not saved.exists():
        raise Failure(f"{model.stem}: bifurca saves no result")
    ending = "" if bench.result("curves")["complete"] else " (incomplete)"
    report.row(f"`{' '.join(['curves', *flags])}`: {model.stem}, two cores{ending}", cost)


def measure(bench: Bench, report: Report) -> None:
    for model, ranges in PLANES.items():
        one_plane(bench, report, model, ranges)
    one_plane(bench, report, MODELS / "two-diseases.ron", [], "--no-cycles")
    one_plane(bench, report, MODELS / "dengue-enhancement.ron", DENGUE, "--no-cycles")
    for curve in CURVES:
        one_curve(bench, report, curve)
