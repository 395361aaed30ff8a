"""The exceptions. Tracebacks and pickles name them by their public place."""


class Error(Exception):
    """The base of the exceptions of bnfix."""

    __module__ = "bnfix"


class InputError(Error, ValueError):
    """A model, condition, name, file or argument is at fault.

    `line` and `column` count from 1, and are None where the fault has no place in a text.
    """

    __module__ = "bnfix"

    def __init__(self, message: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        self.column = column


class DisagreementError(Error):
    """The independent checker refuted a result or a certificate."""

    __module__ = "bnfix"


class TimeLimitError(Error, TimeoutError):
    """The `timeout` passed before the answer was whole."""

    __module__ = "bnfix"

    bounds: tuple[int, int] | None = None
    """For `count`: the number is at least the first, and at most the second. They are not checked."""


class MemoryLimitError(Error, MemoryError):
    """The query needs more than `max_memory`."""

    __module__ = "bnfix"
