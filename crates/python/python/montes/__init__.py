"""Index, discriminant, integral basis and prime splitting of number fields, by Newton polygons.

>>> import montes
>>> montes.field("x^6+135").field_disc == -3**7 * 5**5
True

Each function mirrors the command of its name. A result has the command's JSON keys as attributes.
Bad input raises ValueError, and a conditional answer comes with a ConditionalWarning.
"""

from ._commands import disc, explain, factor, field, ideal, local, monogenic, sextic
from ._families import check, derive, prove, prove_table, table
from ._ideals import Ideal, NumberField, PrimeIdeal
from ._native import VERSION as __version__
from ._records import (
    Case,
    Conditional,
    DerivedClass,
    DerivedRow,
    Element,
    Factor,
    Formulas,
    IdealFactor,
    Left,
    LocalIndex,
    Member,
    Part,
    Polygon,
    Prime,
    Ramified,
    Record,
    ResidualFactor,
    Row,
    Searched,
    Side,
    Truth,
    Values,
)
from ._results import (
    Completions,
    ConditionalWarning,
    Disc,
    Explanation,
    Factors,
    FamilyTable,
    Field,
    IdealFactors,
    Local,
    Monogenic,
    Result,
    SexticCase,
    SexticField,
    Table,
    Verdict,
)
from ._scan import scan

__all__ = [
    "Case",
    "Completions",
    "Conditional",
    "ConditionalWarning",
    "DerivedClass",
    "DerivedRow",
    "Disc",
    "Element",
    "Explanation",
    "Factor",
    "Factors",
    "FamilyTable",
    "Field",
    "Formulas",
    "Ideal",
    "IdealFactor",
    "IdealFactors",
    "Left",
    "Local",
    "LocalIndex",
    "Member",
    "Monogenic",
    "NumberField",
    "Part",
    "Polygon",
    "Prime",
    "PrimeIdeal",
    "Ramified",
    "Record",
    "ResidualFactor",
    "Result",
    "Row",
    "Searched",
    "SexticCase",
    "SexticField",
    "Side",
    "Table",
    "Truth",
    "Values",
    "Verdict",
    "__version__",
    "check",
    "derive",
    "disc",
    "explain",
    "factor",
    "field",
    "ideal",
    "local",
    "monogenic",
    "prove",
    "prove_table",
    "scan",
    "sextic",
    "table",
]
