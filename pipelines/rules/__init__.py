"""The rule sets: each a module of this package that has what `base.RuleSet` lists.

This file is light to import, so that the command line can name them.
"""

import importlib
import pkgutil
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from tankscreen.pipelines.rules.base import RuleSet

DEFAULT = "oregon"


def names() -> list[str]:
    """A module such as `oregon_pathways` only serves the rule set that its name starts with."""
    modules = (module.name for module in pkgutil.iter_modules(__path__))
    return sorted(name for name in modules if name != "base" and "_" not in name)


def rule_set(name: str) -> "RuleSet":
    return cast("RuleSet", importlib.import_module(f"{__name__}.{name}"))
