"""Index, discriminant, integral basis and prime splitting of number fields, by Newton polygons.

>>> import montes
>>> montes.field("x^6+135").field_disc == -3**7 * 5**5
True

Each function mirrors the command of its name. A result has the command's JSON keys as attributes.
Bad input raises ValueError, and a conditional answer comes with a ConditionalWarning.
"""

from ._commands import derive, disc, explain, factor, field, local, prove, sextic
from ._native import VERSION as __version__
from ._results import ConditionalWarning, Record, Result
from ._scan import scan

__all__ = [
    "ConditionalWarning",
    "Record",
    "Result",
    "__version__",
    "derive",
    "disc",
    "explain",
    "factor",
    "field",
    "local",
    "prove",
    "scan",
    "sextic",
]
