"""What a call may raise, or warn of."""


class InputError(ValueError):
    """The input is malformed, or asks for things that do not go together. The message names the place and the cause."""


class WorkerError(RuntimeError):
    """The worker could not start, died, or could not finish. The next call starts another if need be."""


class AcuityWarning(UserWarning):
    """Something to know before trusting an answer, such as gaps in the readings or a column that was left out."""
