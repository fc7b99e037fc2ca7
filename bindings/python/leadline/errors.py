"""The exceptions. An infeasible model or a limit is none of them, but the status of a result."""


class LeadlineError(Exception):
    """The base of the errors below. A lack of memory is a MemoryError."""


class ArgumentError(LeadlineError, ValueError):
    """A wrong shape, a NaN, an unknown option, or another bad argument."""


class ReadError(LeadlineError, OSError):
    """A file is missing or malformed."""


class WriteError(LeadlineError, OSError):
    """A file could not be written. An older file of that name is still whole."""


class UnsupportedError(LeadlineError):
    """The model holds something that the chosen solver, or the file format, does not take."""


class SolverWarning(UserWarning):
    """Advice from a solve or from a reader, such as that a variable needs bounds."""
