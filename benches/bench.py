#!/usr/bin/env python3
"""Measures bifurca beside its baselines, checks that they agree, and prints docs/performance.md's tables.

    bench.py PROGRAM [WORK ...]

Needs GNU time, cargo and rustc. The comparisons with AUTO-07p need `pip install bifpy`, gfortran and make.
LAPACK_PROGRAM may name a second program, built with `--features lapack`, for the largest model.
"""
import shutil
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True

from auto import Auto, Missing
from measure import Bench, Failure, Report, program_at
from works import curves, cycles, gallery, orbits, patches, step

WORKS = {"gallery": gallery, "step": step, "cycles": cycles, "curves": curves, "orbits": orbits, "patches": patches}


def main(program, names):
    if not shutil.which("time"):
        raise Failure("GNU time is needed for the peak memory")
    report, auto, failures = Report(), None, []
    if set(names) != {"orbits"}:
        try:
            auto = Auto()
        except Missing as reason:
            report.note(f"AUTO is missing ({reason}), so bifurca is measured without it.")
    for name in names:
        print(f"Measuring {name}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as folder:
            try:
                WORKS[name].measure(Bench(program, Path(folder), auto), report)
            except Failure as failure:
                failures.append(f"{name}: {failure}")
    print(report)
    if failures:
        raise Failure("\n".join(failures))


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1].startswith("-") or not set(sys.argv[2:]) <= set(WORKS):
        sys.exit(f"{__doc__}The works are {', '.join(WORKS)}; none means all.")
    try:
        main(program_at(sys.argv[1]), sys.argv[2:] or list(WORKS))
    except Failure as failure:
        sys.exit(f"FAILED {failure}")
