#!/usr/bin/env python3
"""Compares bifurca's trajectories with XPPAUT's on the examples of Debian's xppaut package.

Each file is `same`, `refused` (as bad input), `wrong`, or `unchecked` (XPPAUT gives nothing to
compare with). The exit status is 1 if any is wrong. All work is done in a temporary folder.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

EXAMPLES = Path("/usr/share/doc/xppaut/examples/ode")
# Errors are relative to the largest size that the variable reaches.
TOLERANCE = 1e-4
# A chaotic orbit is compared only for as long as XPPAUT agrees with itself to within this.
SELF_AGREEMENT = 1e-5
SAMPLES = 64
SECONDS = 60


def statements(path):
    """The file up to `done`, less the lines that make XPPAUT write other runs or columns."""
    kept = []
    for line in path.read_text("latin-1").replace("\\\n", "").splitlines():
        if re.match(r"\s*(done|d\s*(#|$))", line, re.I):
            break
        if not re.match(r"\s*(set|only)\s+\w", line, re.I):
            kept.append(line)
    return "\n".join(kept)


def option(text, name, default):
    values = re.findall(rf"\b{name}\w*=([^\s,]+)", "\n".join(re.findall(r"(?m)^\s*@.*", text)), re.I)
    return values[-1] if values else default


def xppaut(text, options, folder):
    """The rows of XPPAUT's output without the time: the variables come first."""
    output = folder / "output.dat"
    output.unlink(missing_ok=True)
    plain = "transient=0,nout=1,bound=1e30,maxstor=100000,range=0,output=output.dat"
    (folder / "reference.ode").write_text(f"{text}\n@ {plain}\n@ {options}\ndone\n", "latin-1")
    try:
        subprocess.run(["xppaut", "-silent", "reference.ode"], cwd=folder, timeout=SECONDS,
                       stdin=subprocess.DEVNULL, capture_output=True)
    except subprocess.TimeoutExpired:
        return []
    lines = output.read_text().splitlines() if output.exists() else []
    return [[float(word) for word in line.split()[1:]] for line in lines]


def error(state, rows, index):
    """How far `state` is from the row of that index."""
    sizes = [max(abs(row[k]) for row in rows[: index + 1]) for k in range(len(state))]
    floor = max(1e-6 * max(sizes), 1e-12)
    errors = [abs(a - b) / max(size, floor) for a, b, size in zip(state, rows[index], sizes)]
    return max(e if e == e else float("inf") for e in errors)


def reference(text, variables, folder):
    """The time between rows, and the rows of XPPAUT's orbit as far as it can be trusted."""
    total = abs(float(option(text, "total", 20)))
    if option(text, "meth", "r")[0] in "dD" or re.search(r"(?mi)^\s*\w+\(t\+1\)\s*=", text):
        # A chaotic map soon magnifies rounding, and there is no tolerance by which to measure that.
        return 1, xppaut(text, f"total={min(total, 20)}", folder)
    best = (0, [])
    for span in (total, total / SAMPLES):
        step = span / SAMPLES
        for method in ("83dp", "cvode"):
            rough, fine = (
                xppaut(text, f"meth={method},total={span},dt={step},tol={t},atol={t}", folder)
                for t in (1e-9, 1e-12))
            trusted = 0
            while trusted < min(len(rough), len(fine)) and \
                    error(rough[trusted][:variables], fine, trusted) < SELF_AGREEMENT:
                trusted += 1
            if trusted > max(len(best[1]), 1):
                best = (step, fine[:trusted])
            if trusted > SAMPLES:
                break
        if best[1]:
            break
    return best


def compare(program, path, folder):
    """The verdict on one file, and the reason for it."""
    def simulate(until, start=()):
        command = [program, "simulate", path, "--until", repr(until), "--json", "--format", "svg"]
        command += [f"--set={value}" for value in start]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=SECONDS)

    first = simulate(1)
    if first.returncode == 2:
        return "refused", first.stderr.splitlines()[0].replace(f"error: {path}:", "line ")
    if not first.stdout:
        return "wrong", " ".join(first.stderr.split())
    names = json.loads(first.stdout)["variables"]
    text, start = statements(path), []
    step, rows = reference(text, len(names), folder)
    if rows and all(row[: len(names)] == rows[0][: len(names)] for row in rows):
        # A start at rest would hide most mistakes.
        start = [f"{name}={x + 0.1 / (k + 1)}" for k, (name, x) in enumerate(zip(names, rows[0]))]
        step, rows = reference("\ninit ".join([text, *start]), len(names), folder)
    last = len(rows) - 1
    if last < 1:
        return "unchecked", "XPPAUT gives no trajectory"
    worst = 0
    for index in sorted({max(last // 8, 1), max(last // 2, 1), last}):
        run = simulate(index * step, start)
        if run.returncode != 0:
            return "wrong", " ".join(run.stderr.split())
        worst = max(worst, error(json.loads(run.stdout)["states"][-1], rows, index))
    return "same" if worst < TOLERANCE else "wrong", f"{worst:.0e} up to t = {last * step:g}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the bifurca to try")
    parser.add_argument("files", nargs="*", type=Path, help="default: the package's examples")
    arguments = parser.parse_args()
    files = arguments.files or sorted(EXAMPLES.glob("*.ode"))
    program = shutil.which(arguments.program)
    if not (program and files and shutil.which("xppaut")):
        sys.exit(f"this needs {arguments.program}, and Debian's xppaut package with its examples")
    counts = Counter()
    for path in files:
        with tempfile.TemporaryDirectory() as folder:
            try:
                verdict, reason = compare(Path(program).resolve(), path.resolve(), Path(folder))
            except subprocess.TimeoutExpired:
                verdict, reason = "wrong", f"no answer in {SECONDS} s"
        counts[verdict] += 1
        print(f"{verdict:10}{path.name:22}{reason}", flush=True)
    print(", ".join(f"{counts[v]} {v}" for v in ("same", "refused", "wrong", "unchecked")))
    sys.exit(counts["wrong"] > 0)


if __name__ == "__main__":
    main()
