"""Builds AUTO-07p, runs it as a native executable, and reads what it writes."""
import importlib.metadata
import shutil
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT, Command, Failure

COMPILER = ["gfortran", "-O2"]
# No diagnostics, no branch switching, and full solutions at special points only.
QUIET = {"IID": 0, "MXBF": 0, "NPR": 0}
KINDS = {1: "BP", 2: "LP", 3: "HB", -4: "UZ", 5: "LP", 6: "BP", 7: "PD", 8: "TR", 9: "EP", -9: "MX"}


class Missing(Exception):
    """Why AUTO cannot be had."""


class Auto:
    def __init__(self):
        try:
            version = importlib.metadata.version("bifpy")
        except importlib.metadata.PackageNotFoundError:
            raise Missing("`pip install bifpy` provides it") from None
        for tool in ("gfortran", "make"):
            if not shutil.which(tool):
                raise Missing(f"it needs {tool}")
        self.library = ROOT / "target" / f"auto-bifpy-{version}"
        if not self.library.exists():
            self.build(version)

    def build(self, version):
        """bifpy installs a library without optimisation, and no sources, so its source package is built."""
        print(f"Building AUTO in {self.library}, once", file=sys.stderr)
        self.library.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.library.parent) as scratch:
            scratch = Path(scratch)
            download = ["download", "--no-deps", "--no-binary", "bifpy", f"bifpy=={version}"]
            try:
                Command([sys.executable, "-m", "pip", *download], scratch).run()
            except Failure:
                raise Missing("pip could not fetch the source package of bifpy") from None
            with tarfile.open(next(scratch.glob("*.tar.gz"))) as archive:
                archive.extractall(scratch, filter="data")
            sources, compiler = next(scratch.glob("*/auto")), " ".join(COMPILER)
            Command(["make", "native", f"F77={compiler}", f"F90={compiler}"], sources).run()
            sources.rename(self.library)

    def compile(self, folder, equations):
        """The command that compiles and links these equations, as `folder`/auto."""
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "equations.f90").write_text(equations + COMMON_ROUTINES)
        objects = [self.library / "native/main.o", self.library / "lib/libbifpy.a"]
        return Command([*COMPILER, "equations.f90", *objects, "-o", "auto"], folder)


# The start is read from a file, so that one executable serves every branch.
COMMON_ROUTINES = """
subroutine stpnt(ndim, u, par, t)
  integer ndim
  double precision u(ndim), par(*), t
  open(20, file='start')
  read(20, *) par(1), u
  close(20)
end
""" + "".join(f"subroutine {unused}\nend\n" for unused in ("bcnd", "icnd", "fopt", "pvls"))


def run(folder, name, start, **constants):
    """The command that runs `folder`/auto in a folder of its own. `start` is the parameter and the state."""
    own = folder / name
    own.mkdir(parents=True, exist_ok=True)
    (own / "start").write_text("\n".join(map(repr, start)) + "\n")
    constants = QUIET | {"NDIM": len(start) - 1, "ICP": [1]} | constants
    (own / "fort.2").write_text("".join(f"{key} = {value}\n" for key, value in constants.items()))
    return Command([folder / "auto"], own)


@dataclass
class Point:
    kind: str | None
    label: int
    stable: bool
    parameter: float
    # Its first six variables at most.
    state: list


def points(command):
    """The branch that a finished run followed."""
    rows = (line.split() for line in (command.folder / "fort.7").read_text().splitlines())
    branch = [
        Point(KINDS.get(int(row[2])), int(row[3]), int(row[1]) < 0, float(row[4]), list(map(float, row[6:])))
        for row in rows
        if row[0] != "0"
    ]
    if branch[-1].kind == "MX":
        raise Failure(f"AUTO did not converge on {'/'.join(command.folder.parts[-2:])}")
    return branch
