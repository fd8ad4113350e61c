"""From an edited model to its diagram, over the gallery; and the other quick commands."""
import statistics

import branches
import fortran
import models
from measure import ROOT, SYSTEMS, Cost, in_turn

REPEATS = 5
# These show what bifurca says of a model with no isolated equilibria, or with no parameter to vary.
NO_DIAGRAM = {"clock", "eyam", "fisher", "linear", "rabies", "robertson"}
# Each of these is too hard for some step of `theory`.
TOO_HARD = ["four-ages-ageing", "gonorrhoea-core-groups", "malaria-two-patches-commuting", "three-cities-travel"]


def typical(costs):
    costs = list(costs)
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def beside_auto(bench, report, model, ours):
    """The costs of bifurca, of AUTO's compile, link and run, and of its run alone."""
    diagram, folder = bench.diagram(model), bench.folder / model.stem
    coordinates = fortran.Coordinates(diagram)
    # Compiling takes most of AUTO's time, so a Jacobian would only slow it.
    build = bench.auto.compile(folder, fortran.equations(diagram, coordinates, jacobian=False))
    runs = branches.follow(folder, diagram, coordinates)
    own, compiling, running = in_turn(REPEATS, [ours], [build], runs)
    missed, _ = branches.compare(model.stem, diagram, coordinates, runs)
    for point in missed:
        report.note(f"AUTO steps over the {point['kind']} of {model.stem} at {point['parameter']:.6g}.")
    return own, compiling.followed_by(running), running


def equilibria(bench, report, gallery):
    ours, theirs, runs, left_out = {}, {}, {}, []
    for model in gallery:
        name, command = model.stem, bench.bifurca("diagram", model, "--no-cycles")
        if bench.auto:
            try:
                ours[name], theirs[name], runs[name] = beside_auto(bench, report, model, command)
                continue
            except fortran.Unsupported as reason:
                left_out.append(f"{name} ({reason})")
        [ours[name]] = in_turn(REPEATS, [command])
    if theirs:
        work = f"`diagram --no-cycles`: the median of {len(theirs)} gallery models"
        shared = typical(map(ours.get, theirs))
        report.row(work, shared, "AUTO: compile, link, run", typical(theirs.values()))
        report.row(work, shared, "AUTO: run", typical(runs.values()))
    if left_out:
        report.note(f"Left out of the comparison with AUTO: {', '.join(left_out)}.")
    summarise(report, "`diagram --no-cycles`", ours)


def summarise(report, work, costs):
    whole = f"{work}: the median time and the largest peak of {len(costs)} gallery models"
    report.row(whole, typical(costs.values()))
    slowest = max(costs, key=lambda name: costs[name].seconds)
    report.row(f"{work}: the slowest, {slowest}", costs[slowest])


def measure(bench, report):
    def alone(repeats, *words):
        return in_turn(repeats, [bench.bifurca(*words)])[0]

    gallery = [model for model in sorted(SYSTEMS.glob("*.ron")) if model.stem not in NO_DIAGRAM]
    equilibria(bench, report, gallery)
    flags = ([], ["--no-cycles"])
    both = {model.stem: in_turn(5, *([bench.bifurca("diagram", model, *each)] for each in flags)) for model in gallery}
    summarise(report, "`diagram`", {name: costs[0] for name, costs in both.items()})
    whole, without = (typical([costs[k] for costs in both.values()]).seconds for k in (0, 1))
    report.note(f"With cycles, the gallery's median takes {whole / without:.2f} times as long as without.")
    bench.diagram(SYSTEMS / "immune-control.ron")
    report.row("`plot`: a saved diagram as a PDF", alone(21, "plot", bench.folder / "diagram.json"))
    stages = models.stages(bench.folder, 18)
    report.row("`threshold`: 20 compartments, with the formula", alone(REPEATS, "threshold", stages))
    theorems(bench, report)


def theorems(bench, report):
    """`theory` on the models that have known answers, and on some that are too hard for it."""
    def cost(name):
        [model] = [path for folder in (SYSTEMS, ROOT / "tests/models") for path in folder.glob(f"{name}.ron")]
        return in_turn(3, [bench.bifurca("theory", model)])[0]

    answers = sorted((ROOT / "tests/answers").glob("*.json"))
    known = [path.stem for path in answers if '"group": "theory"' in path.read_text(encoding="utf-8")]
    for kind, names in (("with known answers", known), ("that are too hard for a step", TOO_HARD)):
        costs = {name: cost(name) for name in names}
        slowest = max(costs, key=lambda name: costs[name].seconds)
        largest = max(own.megabytes for own in costs.values())
        work = f"`theory`: the slowest of {len(costs)} models {kind}, {slowest}, and the largest peak"
        report.row(work, Cost(costs[slowest].seconds, largest))
