"""A model, and its analyses."""

import inspect
import json
import re
import warnings
from collections.abc import Mapping, Sequence
from os import PathLike, fspath
from pathlib import Path
from types import MappingProxyType
from typing import Any

from . import _native
from ._errors import BifurcaWarning, InputError
from ._flags import flags, keywords
from ._result import Result

# Numbers by name. A name may be a SymPy symbol, and a number a string such as "1/7".
Values = Mapping[Any, Any]
# Each parameter with its range, or only a name, whose range R0 then chooses.
Vary = Mapping[Any, tuple[float, float] | None] | str


class Model:
    """Equations with their parameters. It never changes, and can be pickled.

    The keyword arguments of its analyses are the flags of the commands, with `_` for `-`:
    `set={"beta": 0.3}`, `vary={"beta": (0, 1)}`, `y=["S", "I"]`, `log_y=True`, `lang="es"`.
    What a result lacks is told as a `BifurcaWarning`, and its field `complete` is then false.
    """

    __slots__ = ("_about", "_file", "_symbols", "_text")

    def __init__(self, text: str, file: str = "model") -> None:
        """From plain equations, RON or SBML. `file` is for messages; for XPPAUT's text, end it in .ode."""
        if not isinstance(text, str) or (file == "model" and re.fullmatch(r"[^=\n]+\.\w+", text)):
            raise InputError("this takes the text of a model; use `Model.open` or `Model.from_equations`")
        self._text, self._file = text, file
        # The user's own SymPy symbols by name, for the formulas of results.
        self._symbols: dict[str, Any] = {}
        self._about: dict[str, Any] = json.loads(_native.describe(file, text, []))

    @classmethod
    def open(cls, path: str | PathLike[str]) -> "Model":
        """From a file of any of those forms."""
        return cls(_native.read(path), fspath(path))

    @classmethod
    def example(cls, name: str) -> "Model":
        """One of the gallery, such as "sir"."""
        return cls(_native.example(name), name)

    @classmethod
    def from_equations(
        cls,
        equations: Any,
        parameters: Values | None = None,
        *,
        initial: Values | None = None,
        define: Values | None = None,
        discrete: bool = False,
        **fields: Any,
    ) -> "Model":
        """From a dict of each variable's rate, as text or in SymPy, or a list of `Eq(S(t).diff(t), ...)`.

        With `discrete` the dict has the next values of a map, as `Eq(x(n + 1), ...)` has.
        The other fields are those of `replace`.
        """
        from ._equations import Writer

        constants, starts, definitions = parameters or {}, initial or {}, define or {}
        writer = Writer(equations, discrete, [constants, definitions])
        lines = writer.equations() + writer.values(constants) + writer.values(definitions)
        model = cls("\n".join(lines + writer.values(starts, "(0)")))
        model._symbols = writer.symbols
        return model.replace(**fields)

    def replace(self, **fields: Any) -> "Model":
        """A copy with other values or fields: `set`, `vary`, `infected`, `bounds`, `diffusion`, ..."""
        if not fields:
            return self
        model = Model(
            json.loads(_native.describe(self._file, self._text, flags("equilibria", fields)))["ron"]
        )
        model._symbols = self._symbols
        return model

    def save(self, path: str | PathLike[str]) -> None:
        """Writes it as plain equations, or as RON if the name ends in .ron. Comments are not kept."""
        Path(path).write_text(
            self._about["ron" if Path(path).suffix == ".ron" else "plain"], encoding="utf-8"
        )

    @property
    def variables(self) -> list[str]:
        """Their names, in the order of every state."""
        return list(self._about["variables"])

    @property
    def parameters(self) -> Mapping[str, float]:
        """Their values. `replace(set=...)` gives a model with others."""
        return MappingProxyType(dict(self._about["parameters"]))

    def __repr__(self) -> str:
        return str(self._about["plain"])

    def _analysed(self, command: str, **options: Any) -> Result:
        result = Result(
            _native.analyse(self._file, self._text, command, flags(command, options)), self._symbols
        )
        for warning in _native.words(result._text, [])[1] if result.warnings else []:
            warnings.warn(warning, BifurcaWarning, stacklevel=3)
        return result

    def diagram(
        self,
        *,
        set: Values | None = None,
        vary: Vary | None = None,
        no_cycles: bool = False,
        doublings: int | None = None,
        periods: int | None = None,
        effort: float | None = None,
        compare: Mapping[str, Sequence[float]] | None = None,
        **options: Any,
    ) -> Result:
        """Every branch and bifurcation as one parameter varies: `branches` and `bifurcations`."""
        return self._analysed(
            "diagram",
            set=set,
            vary=vary,
            no_cycles=no_cycles,
            doublings=doublings,
            periods=periods,
            effort=effort,
            compare=compare,
            **options,
        )

    def threshold(
        self,
        *,
        set: Values | None = None,
        vary: Vary | None = None,
        spread: float | None = None,
        **options: Any,
    ) -> Result:
        """R0 with its `formula`, and the `direction` of the bifurcation at R0 = 1."""
        return self._analysed("threshold", set=set, vary=vary, spread=spread, **options)

    def theory(
        self,
        *,
        set: Values | None = None,
        vary: Vary | None = None,
        spread: float | None = None,
        **options: Any,
    ) -> Result:
        """Formulas and theorems in the parameters; `Result.sympy` gives each as an expression."""
        return self._analysed("theory", set=set, vary=vary, spread=spread, **options)

    def equilibria(
        self, *, set: Values | None = None, order: int | None = None, along: str | None = None, **options: Any
    ) -> Result:
        """Every equilibrium at fixed parameters, with its stability."""
        return self._analysed("equilibria", set=set, order=order, along=along, **options)

    def simulate(
        self,
        *,
        set: Values | None = None,
        until: float | None = None,
        start: Values | Sequence[Values] | None = None,
        transient: float | None = None,
        compare: Mapping[str, Sequence[float]] | None = None,
        **options: Any,
    ) -> Result:
        """The solution in time: `times`, and `states` with a column for each variable.

        One `start` replaces those initial values. A list of them adds `other_runs`.
        """
        if isinstance(start, Mapping):
            set, start = {**(set or {}), **start}, None
        return self._analysed(
            "simulate", set=set, until=until, start=start, transient=transient, compare=compare, **options
        )

    def portrait(
        self,
        *,
        set: Values | None = None,
        until: float | None = None,
        start: Values | Sequence[Values] | None = None,
        transient: float | None = None,
        compare: Mapping[str, Sequence[float]] | None = None,
        **options: Any,
    ) -> Result:
        """The phase line, plane or cobweb, with `equilibria` and `cycles`."""
        return self._analysed(
            "portrait", set=set, until=until, start=start, transient=transient, compare=compare, **options
        )

    def orbits(
        self,
        *,
        set: Values | None = None,
        vary: Vary | None = None,
        steps: int | None = None,
        transient: int | None = None,
        keep: int | None = None,
        **options: Any,
    ) -> Result:
        """The orbit diagram and Lyapunov exponents: `samples`."""
        return self._analysed(
            "orbits", set=set, vary=vary, steps=steps, transient=transient, keep=keep, **options
        )

    def curves(
        self,
        *,
        set: Values | None = None,
        vary: Vary | None = None,
        no_cycles: bool = False,
        doublings: int | None = None,
        periods: int | None = None,
        effort: float | None = None,
        **options: Any,
    ) -> Result:
        """Bifurcation `curves` in two parameters, and the `regions` between them."""
        return self._analysed(
            "curves",
            set=set,
            vary=vary,
            no_cycles=no_cycles,
            doublings=doublings,
            periods=periods,
            effort=effort,
            **options,
        )

    def turing(
        self,
        *,
        set: Values | None = None,
        domain: float | Sequence[float] | None = None,
        vary: Vary | None = None,
        **options: Any,
    ) -> Result:
        """Instabilities that diffusion causes, on an interval or a rectangle of these sides."""
        return self._analysed("turing", set=set, domain=domain, vary=vary, **options)

    def wave(
        self,
        *,
        set: Values | None = None,
        speed: float | None = None,
        vary: Vary | None = None,
        **options: Any,
    ) -> Result:
        """Travelling `fronts` and their speeds."""
        return self._analysed("wave", set=set, speed=speed, vary=vary, **options)

    def resetting(
        self,
        *,
        set: Values | None = None,
        kick: Values | None = None,
        pulse: Values | None = None,
        lasting: float | None = None,
        steps: int | None = None,
        **options: Any,
    ) -> Result:
        """The phase `response` of the stable cycle, and the `new_phases` after a kick or a pulse."""
        return self._analysed(
            "resetting", set=set, kick=kick, pulse=pulse, lasting=lasting, steps=steps, **options
        )

    def report(
        self, *, set: Values | None = None, vary: Vary | None = None, lang: str | None = None, **options: Any
    ) -> Result:
        """The whole analysis, which `save("chapter.tex")` writes as a LaTeX section."""
        return self._analysed("report", set=set, vary=vary, lang=lang, **options)


def _list_keywords() -> None:
    """Adds them to the help of each analysis, from that of its command."""
    for command, method in vars(Model).items():
        if inspect.isfunction(method) and keywords(command):
            rows = (f"    {key}: {about}" for key, about in keywords(command).items())
            method.__doc__ = "\n".join([inspect.getdoc(method) or "", "", "Keywords:", *rows])


_list_keywords()
