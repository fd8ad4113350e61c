"""The whole diagram of a chain of unequal SIR patches, at two sizes."""
import dataclasses
import math
import os

import branches
import fortran
import models
from measure import BY_HAND, Failure, in_turn, program_at

# The number of patches, and of repeats.
SIZES = {10: 7, 100: 3}
# With 200 steps AUTO misses a branch point of the short chain. The long one's would need some 300 000.
DISEASE_FREE_STEPS = 250
# Enough for a figure. AUTO shortens them where it must.
ENDEMIC_STEPS = 50


def equations(count, coordinates):
    """Loops, as AUTO's user would write: the translated equations would take far longer to compile."""
    numbers = models.PATCH_RATES | {"near": models.NEIGHBOURS, "span": coordinates.span}
    lines = [f"integer, parameter :: n = {count}"]
    lines += [f"double precision, parameter :: {key} = {fortran.number(x)}" for key, x in numbers.items()]
    contacts = ", &\n".join(f"{contact}d0" for contact in models.contacts(count))
    lines.append(f"double precision, parameter :: contact(n) = [{contacts}]")
    return (BY_HAND / "patches.f90").read_text().replace("! CONSTANTS", "\n".join(lines))


def branch_points_below(count, beta):
    """How many the disease-free branch has, by the pivots of the tridiagonal Jacobian of the infected."""
    pivots, previous = [], 0.0
    for rate in (beta * float(contact) for contact in models.contacts(count)):
        coupling = models.NEIGHBOURS**2 * rate * previous / pivots[-1] if pivots else 0.0
        pivots.append(rate - sum(models.PATCH_RATES.values()) - coupling)
        previous = rate
    return sum(pivot > 0 for pivot in pivots)


def check_exactly(name, count, diagram):
    """AUTO cannot separate all the branch points of a long chain, but they can be counted."""
    found = sorted(bifurcation["parameter"] for bifurcation in diagram["bifurcations"])
    if len(found) != (expected := branch_points_below(count, diagram["range"][1])):
        raise Failure(f"{name}: bifurca finds {len(found)} bifurcations, and there are {expected}")
    for k, beta in enumerate(found):
        if not branch_points_below(count, beta - 1e-8) <= k < branch_points_below(count, beta + 1e-8):
            raise Failure(f"{name}: branch point {k + 1} is not at beta = {beta}, where bifurca has it")


def one_size(bench, report, count, repeats):
    model, folder = models.patches(bench.folder, count), bench.folder / f"patches-{count}"
    work = f"`diagram`: a chain of SIR patches, {3 * count} variables"
    builds = {work: bench}
    if count == max(SIZES) and (lapack := os.environ.get("LAPACK_PROGRAM")):
        builds[f"{work}, `--features lapack`"] = dataclasses.replace(bench, program=program_at(lapack))
    jobs = {name: [build.bifurca("diagram", model)] for name, build in builds.items()}
    diagrams = {name: build.diagram(model) for name, build in builds.items()}
    for name, diagram in diagrams.items():
        check_exactly(name, count, diagram)
    if not bench.auto:
        costs = in_turn(repeats, *jobs.values())
        for name, cost in zip(jobs, costs):
            report.row(name, cost)
        return costs[0].seconds

    diagram = diagrams[work]
    # The variables are fractions already.
    coordinates = fortran.Coordinates(diagram, sizes=[1.0] * 3 * count)
    steps = [DISEASE_FREE_STEPS if each["disease_free"] else ENDEMIC_STEPS for each in diagram["branches"]]
    runs = branches.follow(folder, diagram, coordinates, steps, JAC=1)
    build = bench.auto.compile(folder, equations(count, coordinates))
    *costs, compiling, running = in_turn(repeats, *jobs.values(), [build], runs)
    # Where its determinant falls by many decades within a step, AUTO takes the step's end for the root.
    missed, misplaced = branches.compare(work, diagram, coordinates, runs, slack=1 / DISEASE_FREE_STEPS)
    if missed:
        total = len(diagram["bifurcations"])
        report.note(
            f"With {3 * count} variables AUTO locates {total - len(missed)} of the {total} branch points, "
            f"and marks {len(misplaced)} more to within a step."
        )
    for name, cost in zip(jobs, costs):
        report.row(name, cost, "AUTO: compile, link, run", compiling.followed_by(running))
    report.row(work, costs[0], "AUTO: run", running)
    return costs[0].seconds


def measure(bench, report):
    small, large = (one_size(bench, report, count, repeats) for count, repeats in SIZES.items())
    exponent = math.log(large / small) / math.log(max(SIZES) / min(SIZES))
    report.note(f"Between the two chains of patches, bifurca's time grows as n^{exponent:.2f}.")
