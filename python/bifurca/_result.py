"""What an analysis gives."""

import base64
import html
import io
import json
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _axes, _native
from ._errors import InputError, NotApplicableError
from ._flags import flags
from ._records import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Result(Record):
    """The fields of a command's JSON, as attributes; see "Results" in the manual.

    The options of `save`, `plot` and `summary` are those of figures, such as `y`, `xlim`, `log_y` and `lang`.
    """

    def __init__(self, text: str, symbols: Mapping[str, Any] | None = None) -> None:
        super().__init__(json.loads(text))
        self._text, self._symbols = text, dict(symbols or {})

    @classmethod
    def open(cls, path: str | PathLike[str]) -> "Result":
        """A result that was saved as JSON, here or by the command line."""
        text = Path(path).read_text(encoding="utf-8-sig")
        _native.table(text)
        return cls(text)

    def __reduce__(self) -> tuple[type["Result"], tuple[str, dict[str, Any]]]:
        return Result, (self._text, self._symbols)

    def named(self, states: Any = None) -> dict[str, Any]:
        """Each variable with its column of these states, by default those of a simulation."""
        columns = np.moveaxis(np.asarray(self.states if states is None else states), -1, 0)
        return dict(zip(self.variables, columns, strict=True))

    def summary(self, **options: Any) -> str:
        """The account that the command prints."""
        return _native.words(self._text, flags("plot", options))[0]

    def sympy(self, formula: Any = None) -> Any:
        """A formula of this result as a SymPy expression, with any abbreviations written out.

        Give the field or its name, as in `result.sympy("backward_if")`; by default it is that of R0.
        A list or a record of formulas gives a list or a dict.
        """
        from sympy import Symbol

        from ._formulas import to_sympy

        if formula is None:
            formula = self.get("formula") or self.get("r0")
        elif type(formula) is str and formula in self:
            formula = self.get("formula") if formula == "r0" and "formula" in self else self[formula]
        if not isinstance(formula, str | list | Record | np.ndarray):
            raise NotApplicableError("this result has no such formula")
        known = {name: Symbol(name) for name in [*self.variables, *self.parameters]} | self._symbols
        for name, meaning in self._fields.get("abbreviations", {}).items():
            known[name] = to_sympy(meaning, known)

        def of(own: Any) -> Any:
            if isinstance(own, Record):
                return {name: of(part) for name, part in own.items()}
            if isinstance(own, list | np.ndarray):
                return [of(part) for part in own]
            return None if own is None else to_sympy(str(own), known)

        return of(formula)

    def save(self, path: str | PathLike[str], **options: Any) -> list[Path]:
        """Writes a pdf, svg, png, tex, json or csv file, by its ending, and gives the paths.

        Further figures go beside the first. For a report, `.tex` writes the section and its figures.
        """
        path = Path(path)
        kind = path.suffix.lower().lstrip(".")
        if kind in ("json", "csv"):
            text = self._text if kind == "json" else _native.table(self._text)
            files = [] if text is None else [(path.suffix, text.encode())]
        elif self.command == "report" and kind != "tex":
            raise InputError("a report is LaTeX; save it as .tex, and compile the -standalone.tex beside it")
        elif kind in ("pdf", "svg", "png", "tex"):
            drawn = "pdf" if kind == "tex" and self.command == "report" else kind
            files = _native.files(self._text, path.stem, flags("plot", options | {"format": drawn}))
        else:
            raise InputError(f"{path} should end in .pdf, .svg, .png, .tex, .json or .csv")
        if not files:
            raise NotApplicableError(f"this result of `{self.command}` has nothing to save as {kind}")
        paths = [path.with_name(path.stem + ending) for ending, _ in files]
        for own, (_, contents) in zip(paths, files, strict=True):
            own.write_bytes(contents)
        return paths

    def plot(self, ax: "Axes | None" = None, *, panel: int | None = None, **options: Any) -> "Axes":
        """Draws the first figure with matplotlib, without arrows, and gives the last axis.

        An axis takes one `panel`, by default the first. With neither, several panels make a new figure.
        """
        import matplotlib.pyplot as plt

        panels = json.loads(_native.panels(self._text, flags("plot", options)))
        if len(panels) > 1 and ax is None and panel is None:
            axes: list[Axes] = plt.subplots(len(panels), sharex=True, layout="constrained")[1]
            for own, contents in zip(axes, panels, strict=True):
                _axes.draw(own, contents)
                own.label_outer()
            return axes[-1]
        ax, panel = ax or plt.gca(), panel or 0
        if panels:
            if not -len(panels) <= panel < len(panels):
                raise InputError(f"there is no panel {panel}; the figure has {len(panels)}, counted from 0")
            _axes.draw(ax, panels[panel])
        elif pictures := self._pictures(options | {"format": "png"}):
            # It has no one pair of axes.
            ax.imshow(plt.imread(io.BytesIO(pictures[0])))
            ax.set_axis_off()
        else:
            raise NotApplicableError(f"this result of `{self.command}` has no figure")
        return ax

    def _pictures(self, options: dict[str, Any]) -> list[bytes]:
        files = _native.files(self._text, self.command, flags("plot", options))
        return [contents for ending, contents in files if ending.endswith(options["format"])]

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        summary, warnings = _native.words(self._text, [])
        encoded = (base64.b64encode(own).decode() for own in self._pictures({"format": "svg"}))
        images = "".join(
            f'<img style="background: white" src="data:image/svg+xml;base64,{own}">' for own in encoded
        )
        notes = "".join(f"<p>⚠ {html.escape(own)}</p>" for own in warnings)
        return f"{images}{notes}<pre>{html.escape(summary)}</pre>"
