"""What goes wrong, in the words that the command line uses."""


class Error(Exception):
    """Why there is no result."""


class InputError(Error, ValueError):
    """A model or an option has a mistake. `place` is its line and column, if it is in a text."""

    def __init__(self, message: str, place: tuple[int, int] | None = None) -> None:
        super().__init__(message)
        self.place = place


class NotApplicableError(Error):
    """The analysis has no meaning for this model."""


class BifurcaWarning(UserWarning):
    """Something that a result lacks or assumes."""
