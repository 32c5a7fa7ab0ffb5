"""Which sensors do I need, and how precise, to estimate my system to this accuracy?

    answer = acuity.design(readings=frame, std=1.2, instruments={"basic": (0.8, 700), "good": (0.3, 1300)})

The keywords are the options of the tool `acuity`, with underscores. `acuity.options("design")` lists them.
"""

from ._commands import assess, compare, design, estimate, options, run, sweep
from ._errors import AcuityWarning, InputError, WorkerError
from ._loop import Loop, Plan
from ._models import Model
from ._process import HOME as _HOME
from ._results import Answer, Assessment, Result
from ._worker import shutdown

__all__ = [
    "AcuityWarning",
    "Answer",
    "Assessment",
    "InputError",
    "Loop",
    "Model",
    "Plan",
    "Result",
    "WorkerError",
    "assess",
    "compare",
    "design",
    "estimate",
    "options",
    "run",
    "shutdown",
    "sweep",
]

__version__: str = (_HOME / "VERSION").read_text(encoding="ascii")
