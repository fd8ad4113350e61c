"""Bifurcation diagrams, R0 thresholds and thesis figures from a model's equations.

>>> import bifurca
>>> model = bifurca.Model("dI/dt = beta*(1 - I)*I - gamma*I\\nbeta = 3, gamma = 2\\ninfected: I")
>>> model.threshold().r0
1.5
"""

from ._errors import BifurcaWarning, Error, InputError, NotApplicableError
from ._model import Model
from ._records import Record, Records
from ._result import Result

__all__ = [
    "BifurcaWarning",
    "Error",
    "InputError",
    "Model",
    "NotApplicableError",
    "Record",
    "Records",
    "Result",
]
