"""From a table to the points that are clustered.

deciding.py turns a table and the user's `Choices` into a `Recipe`, and does all the guessing. applying.py
follows a recipe on any table, and does none. roles.py says why a column is a feature or not.
"""

from inckpp.preparation.choices import (
    BLANK_RULES,
    ROLES,
    SCALINGS,
    SPECIAL_ROLES,
    TREATMENTS,
    Choices,
    default_choices,
)
from inckpp.preparation.columns import Column, Reason, Role
from inckpp.preparation.meanings.meaning import Kind
from inckpp.preparation.preparing import Prepared, prepare, prepare_by
from inckpp.preparation.recipe import Recipe

__all__ = [
    "BLANK_RULES",
    "ROLES",
    "SCALINGS",
    "SPECIAL_ROLES",
    "TREATMENTS",
    "Choices",
    "Column",
    "Kind",
    "Prepared",
    "Reason",
    "Recipe",
    "Role",
    "default_choices",
    "prepare",
    "prepare_by",
]
