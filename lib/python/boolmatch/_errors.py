"""The package's own exceptions. A wrong argument raises ValueError or TypeError."""

import warnings


class InputError(ValueError):
    """Bad text or a bad file. `file` is "" and `line` is 0 where they do not apply."""

    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(file, line, cause)
        self.file, self.line, self.cause = file, line, cause

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part)
        return f"{place}: {self.cause}" if place else self.cause


class Undecided(Exception):
    """The time limit was reached before there was an answer."""


def warn_all(notes: list[str]) -> None:
    """Passes the library's warnings on as Python's."""
    for note in notes:
        warnings.warn(note, stacklevel=3)
