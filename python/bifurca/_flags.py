"""Keyword arguments as the flags of the command line, which checks them."""

import difflib
from collections.abc import Iterable, Mapping
from functools import cache
from os import PathLike, fspath
from typing import Any

from . import _native
from ._errors import InputError

# A pair is one range for these, and for the others a sequence is a list.
RANGES = {"xlim", "ylim", "sizes", "vary", "bounds"}
# A mapping is one value for these, and for the others one flag for each of its entries.
STATES = {"start", "kick", "pulse"}
# These say where the command line's output goes.
NO_MEANING = {"out", "json", "help", "use"}


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | Mapping)


def written(key: str, value: Any) -> str:
    if isinstance(value, PathLike):
        return str(fspath(value))
    if isinstance(value, Mapping):
        return ",".join(f"{written(key, name)}={written(key, own)}" for name, own in value.items())
    if is_list(value):
        return (":" if key in RANGES else "x" if key == "domain" else ",").join(
            written(key, own) for own in value
        )
    if hasattr(value, "free_symbols"):
        from ._equations import Writer

        return Writer({}, False, []).text(value)
    return str(value)


def values_of(key: str, value: Any) -> list[str]:
    """One for each time that the flag is given."""
    if isinstance(value, Mapping) and key not in STATES:
        return [
            written(key, name) if own is None else written(key, {name: own}) for name, own in value.items()
        ]
    if is_list(value) and key in ("start", "vary"):
        return [written(key, own) for own in value]
    return [written(key, value)]


@cache
def keywords(command: str) -> dict[str, str]:
    """Each with what it does."""
    named = ((flag.replace("-", "_"), about) for flag, about in _native.options(command))
    return {key: about for key, about in named if key not in NO_MEANING}


def flags(command: str, options: Mapping[str, Any]) -> list[str]:
    """Each flag is joined to its value, which may begin with a minus."""
    words = []
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if key not in keywords(command):
            near = difflib.get_close_matches(key, keywords(command), 1, 0.7)
            mend = f"did you mean `{near[0]}`?" if near else f"there are {', '.join(keywords(command))}"
            if not near and "set" in keywords(command):
                mend = f'a parameter or an initial value is given as set={{"NAME": 1}}; {mend}'
            raise InputError(f"there is no keyword `{key}`; {mend}")
        if key == "data" and not isinstance(value, str | PathLike | None):
            raise InputError("`data` is the path of a CSV file, such as a DataFrame's `to_csv` writes")
        if value is True:
            words.append(flag)
        elif value is False:
            # These can be on already, in the model or in the result.
            words += [f"{flag}=false"] * (key in ("nonnegative", "log_x", "log_y", "shade", "arrows"))
        elif value is not None:
            words += [f"{flag}={own}" for own in values_of(key, value)]
    return words
