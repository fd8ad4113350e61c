"""One continuation step along an endemic branch, with the eigenvalues at its end."""
import json
import math
import os
import statistics

import auto
import branches
import fortran
from measure import ROOT, SYSTEMS, Command, Cost, Failure

MODELS = ["sirs", "rsv"]
REPEATS = 7
MANY, FEW = 20_000, 200
AGREEMENT = 1e-6


def our_run(model):
    words = ["cargo", "bench", "-q", "--bench", "step", "--", model, MANY]
    return json.loads(Command(words, ROOT).output().splitlines()[-1])


class AutoSteps:
    """AUTO on the endemic branch, with an analytic Jacobian, since compiling is not timed here."""

    def __init__(self, bench, model, diagram):
        self.name, self.folder = model.stem, bench.folder / model.stem
        self.coordinates = fortran.Coordinates(diagram)
        bench.auto.compile(self.folder, fortran.equations(diagram, self.coordinates, jacobian=True)).run()
        endemic = [branch for branch in diagram["branches"] if not branch["disease_free"]][-1]
        self.path, _ = branches.course(diagram, self.coordinates, endemic)
        self.many, self.few = self.equal_steps(MANY), self.equal_steps(FEW)

    def run(self, name, start, **constants):
        # AUTO computes the eigenvalues even when, as here, it seeks no special points.
        return auto.run(self.folder, name, start, IPS=1, JAC=1, ILP=0, ISP=0, **constants)

    def equal_steps(self, count):
        step = math.copysign(branches.length(self.path) / MANY, self.path[1][0] - self.path[0][0])
        command = self.run(f"steps-{count}", self.path[0], DS=step, IADS=0, NMX=count)
        command.run()
        if len(auto.points(command)) != count:
            raise Failure(f"{self.name}: AUTO stops short of {count} steps")
        # AUTO cannot be kept from formatting a line at each step, but the line need not reach a disk.
        (command.folder / "fort.7").unlink()
        (command.folder / "fort.7").symlink_to(os.devnull)
        return command

    def seconds(self):
        """The difference of two runs leaves out the start of the process."""
        return (self.many.run()[0] - self.few.run()[0]) / (MANY - FEW)

    def check(self, ours):
        """Goes from the middle of the branch to bifurca's last point."""
        middle, (parameter, *state) = self.path[len(self.path) // 2], self.coordinates.of(ours)
        step = math.copysign(1e-3, parameter - middle[0])
        command = self.run("check", middle, DS=step, IADS=0, NMX=MANY, EPSS=1e-9, UZSTOP={1: parameter})
        command.run()
        last = auto.points(command)[-1]
        if last.kind != "UZ" or math.dist(last.state, state) > AGREEMENT or last.stable != ours["stable"]:
            raise Failure(f"{self.name}: bifurca ends at {ours} (scaled: {state}), AUTO at {last}")


def measure(bench, report):
    for name in MODELS:
        model = SYSTEMS / f"{name}.ron"
        diagram = bench.diagram(model)
        peer = bench.auto and AutoSteps(bench, model, diagram)
        ours, theirs = [], []
        for _ in range(REPEATS):
            last = our_run(model)
            ours.append(last["seconds"] / last["steps"])
            if peer:
                theirs.append(peer.seconds())
        if peer:
            peer.check(last)
        work = f"One step with stability: {name}, {len(diagram['variables'])} variables"
        report.row(work, Cost(statistics.median(ours)), "AUTO", peer and Cost(statistics.median(theirs)))
