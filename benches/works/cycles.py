"""The Hodgkin-Huxley branch of cycles, from one Hopf point to the other; and the dearest diagrams."""
import shutil

import auto
import branches
import fortran
from measure import ROOT, SYSTEMS, Cost, Failure, in_turn

MODEL = SYSTEMS / "hodgkin-huxley.ron"
REPEATS = 15
# By AUTO at tolerance 1e-11: NTST = 1000 with NCOL = 4, and 400 with 6, agree in all of these digits.
FOLDS = [6.2642212746, 7.8462471202, 7.9216854944]
ACCURACY = 1e-8
# The coarsest mesh, in steps of five, that reaches that accuracy: 50 gives 2e-8, 55 2e-8, and 60 2e-9.
INTERVALS = 60
# The models that use up the most work. Those that use all of it end as incomplete.
DEAR = ["burster", "circuit", "dengue-enhancement", "food-chain-plane", "long-lifespan", "measles"]
BURSTER = "oscillators/five-variable-burster"


def check(program, folds):
    """The largest relative error of the folds."""
    errors = [abs(found / known - 1) for found, known in zip(sorted(folds), FOLDS)]
    if len(folds) != len(FOLDS) or max(errors) > ACCURACY:
        raise Failure(f"{program} has folds of cycles at {sorted(folds)}, and they are at {FOLDS}")
    return max(errors)


def our_folds(diagram):
    """Those of the first branch of cycles."""
    branch = next(branch for branch in diagram["branches"] if branch["kind"] == "cycle")
    marked = (point.get("bifurcation") for point in branch["points"])
    found = (diagram["bifurcations"][index] for index in marked if index is not None)
    return [bifurcation["parameter"] for bifurcation in found if bifurcation["kind"] == "fold"]


def from_hopf_point(bench, diagram, coordinates):
    """AUTO's run along the cycles. Compiling, and finding the Hopf points, are done here and not timed."""
    folder = bench.folder / "auto"
    # The analytic Jacobian saves about a third of the run.
    bench.auto.compile(folder, fortran.equations(diagram, coordinates, jacobian=True)).run()
    [equilibria] = branches.follow(folder, diagram, coordinates, JAC=1)
    equilibria.run()
    branches.compare(MODEL.stem, diagram, coordinates, [equilibria])
    first, second = (point for point in auto.points(equilibria) if point.kind == "HB")
    # Floquet multipliers and period doublings, but no branch points. The tolerances are AUTO's defaults.
    problem = {"IPS": 2, "IRS": first.label, "ICP": [1, 11], "JAC": 1, "ISP": 2, "SP": ["BP0"]}
    # AUTO's own step control never reaches DSMAX. It would turn back at the second Hopf point.
    steps = {"DS": 0.005, "DSMIN": 1e-8, "DSMAX": 0.1, "NMX": 3000, "UZSTOP": {1: second.parameter - 1e-3}}
    run = auto.run(folder, "cycles", [first.parameter, *first.state], NTST=INTERVALS, **problem | steps)
    shutil.copy(equilibria.folder / "fort.8", run.folder / "fort.3")
    return run


def measure(bench, report):
    # AUTO's run has neither the equilibria, nor the branch of twice the period, nor a search.
    flags = ([], ["--no-cycles"], ["--doublings", 0], ["--doublings", 0, "--periods", 0])
    jobs = [[bench.bifurca("diagram", MODEL, *each, cores=1)] for each in flags]
    if bench.auto:
        diagram = bench.diagram(MODEL)
        coordinates = fortran.Coordinates(diagram)
        run = from_hopf_point(bench, diagram, coordinates)
        jobs.append([run])
    whole, without, searching, single, *theirs = in_turn(REPEATS, *jobs)
    errors = f"{check('bifurca', our_folds(bench.result('diagram'))):.1e} in bifurca"
    if bench.auto:
        cycles = auto.points(run)
        if cycles[-1].kind != "UZ":
            raise Failure("AUTO stops short of the second Hopf point")
        folds = [point.parameter * coordinates.span for point in cycles if point.kind == "LP"]
        errors += f" and {check('AUTO', folds):.1e} in AUTO"
    branch = Cost(single.seconds - without.seconds, single.megabytes)
    work = "The Hodgkin-Huxley cycle branch, one core"
    report.row(work, branch, f"AUTO: run, {INTERVALS} intervals", *theirs)
    with_search = Cost(searching.seconds - without.seconds, searching.megabytes)
    report.row("The same, with the search for other cycles", with_search, f"AUTO: run, {INTERVALS} intervals", *theirs)
    report.row("`diagram`: all of Hodgkin-Huxley, one core", whole)
    report.note(f"The largest relative error of the Hodgkin-Huxley folds of cycles is {errors}.")

    def dear(name):
        [model] = [path for folder in (SYSTEMS, ROOT / "tests/models") for path in folder.glob(f"{name}.ron")]
        command = bench.bifurca("diagram", model, statuses=(0, 1))
        return in_turn(3, [command])[0]

    costs = {name: dear(name) for name in DEAR}
    slowest = max(costs, key=lambda name: costs[name].seconds)
    report.row(f"`diagram`: the slowest of {len(costs)} models with dear cycles, {slowest}", costs[slowest])
    report.row("`diagram`: a burster of five variables", dear(BURSTER))
