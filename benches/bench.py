#!/usr/bin/env python3
"""Measures the whole process, from its start to its last file: bench.py PROGRAM.

Prints the table of docs/performance.md. Needs GNU time for the peak memory.
"""
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SYSTEMS = Path(__file__).resolve().parent.parent / "systems"


def measure(folder, repeats, *arguments):
    """The median wall time in seconds and the peak memory in MB; None if it is not exit 0."""
    command = [sys.argv[1], *map(str, arguments), "--out", folder]
    watched = subprocess.run(["time", "-f", "%M", *command], capture_output=True, text=True)
    if watched.returncode != 0:
        return None
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run(command, capture_output=True, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times), int(watched.stderr.split()[-1]) / 1024


def row(work, result):
    seconds, megabytes = result
    shown = f"{1000 * seconds:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"
    print(f"| {work} | {shown} | {megabytes:.0f} MB |", flush=True)


def model_file(folder, name, parameters, equations, infected):
    table = lambda rows: ", ".join(f'"{key}": "{value}"' for key, value in rows.items())
    path = Path(folder, f"{name}.ron")
    listed = ", ".join(f'"{compartment}"' for compartment in infected)
    path.write_text(
        f"Model(parameters: {{{table(parameters)}}}, equations: {{{table(equations)}}}, "
        f'infected: [{listed}], vary: {{"beta": (0, 0.8)}})'
    )
    return path


def stages(folder, count):
    """SIR with a chain of infectious stages, each with its own rates."""
    infected = [f"I{k}" for k in range(count)]
    parameters = {"beta": 0.5, "mu": 0.01}
    force = "beta*S*(" + " + ".join(f"c{k}*I{k}" for k in range(count)) + ")"
    equations = {"S": f"mu - {force} - mu*S"}
    for k in range(count):
        parameters |= {f"c{k}": 1 - 0.03 * k, f"g{k}": 2 + 0.1 * k}
        inflow = f"g{k - 1}*I{k - 1}" if k else force
        equations[f"I{k}"] = f"{inflow} - (g{k} + mu)*I{k}"
    equations["R"] = f"g{count - 1}*I{count - 1} - mu*R"
    return model_file(folder, "stages", parameters, equations, infected)


def patches(folder, count):
    """A chain of unequal SIR patches, each infecting its neighbours."""
    equations = {}
    for k in range(count):
        near = " + ".join(f"I{j}" for j in (k - 1, k + 1) if 0 <= j < count)
        force = f"beta*{1 + 0.3 * (k * 0.618 % 1):.3f}*S{k}*(I{k} + 0.3*({near}))"
        equations[f"S{k}"] = f"mu - {force} - mu*S{k}"
        equations[f"I{k}"] = f"{force} - (gamma + mu)*I{k}"
        equations[f"R{k}"] = f"gamma*I{k} - mu*R{k}"
    parameters = {"beta": 0.5, "gamma": 0.2, "mu": 0.02}
    return model_file(folder, "patches", parameters, equations, [f"I{k}" for k in range(count)])


def main():
    print("| Work | Time | Peak memory |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for flags in (["--no-cycles"], []):
            results = {path.stem: measure(folder, 3, "diagram", path, *flags) for path in sorted(SYSTEMS.glob("*.ron"))}
            results = {name: result for name, result in results.items() if result}
            work = "`" + " ".join(["diagram", *flags]) + "`"
            times, memories = zip(*results.values())
            row(f"{work}: the median time and the largest peak of {len(results)} gallery models", (statistics.median(times), max(memories)))
            slowest = max(results, key=results.get)
            row(f"{work}: the slowest, {slowest}", results[slowest])
        measure(folder, 1, "diagram", SYSTEMS / "immune-control.ron", "--no-cycles")
        row("`plot`: a saved diagram as a PDF", measure(folder, 21, "plot", Path(folder, "diagram.json")))
        row("`threshold`: 20 compartments, with the formula", measure(folder, 3, "threshold", stages(folder, 18)))
        row("`orbits`: seasonal SEIR, 1,000 values of 300 years", measure(folder, 1, "orbits", SYSTEMS / "seasonal-seir.ron"))
        for count in (10, 100):
            row(f"`diagram`: a chain of SIR patches, {3 * count} variables", measure(folder, 1, "diagram", patches(folder, count)))


if __name__ == "__main__":
    main()
