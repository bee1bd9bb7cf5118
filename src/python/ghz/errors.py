"""What ghz raises, and warns of. The messages are the library's."""


class Error(Exception):
    """Any failure of ghz."""


class InputError(Error, ValueError):
    """A bad argument, or a request for something that is not there."""


class NumericalError(Error, ArithmeticError):
    """A calculation did not converge."""


class ArchiveError(Error, OSError, ValueError):
    """A file cannot be read, or is damaged."""


class AccuracyWarning(UserWarning):
    """An orbit's results need care."""
