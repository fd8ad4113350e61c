"""Times jobs in turn, and writes the rows of the tables."""
import json
import os
import shutil
import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SYSTEMS = ROOT / "systems"
BY_HAND = ROOT / "benches" / "by_hand"


class Failure(Exception):
    """A program failed, or two programs disagree."""


def program_at(name):
    """An absolute path, since every command runs in a scratch folder."""
    if not (path := shutil.which(name)):
        raise Failure(f"there is no program {name}")
    return Path(path).absolute()


@dataclass
class Command:
    words: list
    folder: Path
    environment: dict = field(default_factory=dict)
    statuses: tuple = (0,)

    def run(self, prefix=()):
        """The wall time in seconds, and the finished process."""
        words = [str(word) for word in (*prefix, *self.words)]
        environment = os.environ | self.environment
        start = time.perf_counter()
        done = subprocess.run(
            words, cwd=self.folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True
        )
        seconds = time.perf_counter() - start
        if done.returncode not in self.statuses:
            said = (done.stdout + done.stderr).decode(errors="replace")[-2000:]
            raise Failure(f"`{' '.join(words)}` ended with status {done.returncode}:\n{said}")
        return seconds, done

    def output(self):
        return self.run()[1].stdout.decode()


@dataclass
class Cost:
    seconds: float
    megabytes: float | None = None

    def followed_by(self, other):
        return Cost(self.seconds + other.seconds, max(self.megabytes, other.megabytes))


def in_turn(repeats, *jobs):
    """The cost of each job: its median time, and its peak memory.

    A job is a list of commands. The jobs alternate, so that a change in the machine's load falls on all.
    """
    times, peaks = [[] for _ in jobs], []
    for job, kept in zip(jobs, times):
        # GNU time, because a direct child of Python is charged with Python's own memory.
        watched = [command.run(prefix=["time", "-f", "\n%M"]) for command in job]
        peaks.append(max(int(done.stderr.split()[-1]) for _, done in watched) / 1024)
        # This run warms the caches. It counts only if it is too long for that, or GNU time, to matter.
        if (seconds := sum(seconds for seconds, _ in watched)) > 1:
            kept.append(seconds)
    while min(map(len, times)) < repeats:
        for job, kept in zip(jobs, times):
            if len(kept) < repeats:
                kept.append(sum(command.run()[0] for command in job))
    return [Cost(statistics.median(kept), peak) for kept, peak in zip(times, peaks)]


@dataclass
class Bench:
    """What a work is given: the program, a scratch folder, and AUTO if it is there."""

    program: Path
    folder: Path
    auto: object

    def bifurca(self, *words, cores=None, statuses=(0,)):
        environment = {"RAYON_NUM_THREADS": str(cores)} if cores else {}
        return Command([self.program, *words, "--out", self.folder], self.folder, environment, statuses)

    def result(self, name):
        """What the last run of a command saved."""
        return json.loads((self.folder / f"{name}.json").read_text(encoding="utf-8"))

    def diagram(self, model):
        """The equilibria of a model, from which AUTO takes its starting points."""
        self.bifurca("diagram", model, "--no-cycles").run()
        return self.result("diagram")


def duration(seconds):
    value, unit = next(
        ((seconds / size, unit) for size, unit in ((1, "s"), (1e-3, "ms")) if seconds >= size),
        (seconds * 1e6, "µs"),
    )
    return f"{value:.{2 if value < 2 else 1 if value < 20 else 0}f} {unit}"


def cells(cost):
    if cost is None:
        return ["–", "–"]
    return [duration(cost.seconds), f"{cost.megabytes:.0f} MB" if cost.megabytes else "–"]


class Report:
    """A table of comparisons, a table of bifurca alone, and notes."""

    def __init__(self):
        self.compared, self.single, self.notes = [], [], []

    def row(self, work, ours, baseline=None, theirs=None):
        if theirs is None:
            self.single.append([work, *cells(ours)])
        else:
            ratio = f"{theirs.seconds / ours.seconds:.2f}"
            self.compared.append([work, *cells(ours), baseline, *cells(theirs), ratio])

    def note(self, text):
        self.notes.append(f"- {text}")

    def __str__(self):
        ours = ["Work", "Time", "Peak memory"]
        both = [*ours, "Baseline", "Its time", "Its peak memory", "Times faster"]
        parts = [
            [f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows)]
            for head, rows in ((both, self.compared), (ours, self.single))
            if rows
        ]
        return "\n\n".join("\n".join(lines) for lines in (*parts, self.notes) if lines)
