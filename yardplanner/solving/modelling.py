"""The part of Pyomo that the models use.

`pyomo.environ` is left alone: it is slow to import, and fails after PySide6 without matplotlib.
"""

from pathlib import Path
from typing import Any

from pyomo.core import (
    Binary,
    ConcreteModel,
    ConstraintList,
    NonNegativeReals,
    Objective,
    UnitInterval,
    Var,
    VarList,
    quicksum,
)
from pyomo.repn import generate_standard_repn
from pyomo.repn.plugins.lp_writer import LPWriter

__all__ = [
    "Binary",
    "ConcreteModel",
    "ConstraintList",
    "NonNegativeReals",
    "Objective",
    "UnitInterval",
    "Var",
    "VarList",
    "quicksum",
    "write_lp",
]


def write_lp(model: Any, path: Path) -> tuple[dict[str, Any], float]:
    """Write the model; return its variables by their names there, and the objective's constant.

    The constant is kept out of the file, where it would hide from the solver that costs are whole.
    """
    (objective,) = model.component_data_objects(Objective, active=True)
    whole = objective.expr
    constant = generate_standard_repn(whole, quadratic=False).constant
    objective.expr = whole - constant
    try:
        with path.open("w", encoding="ascii", newline="") as stream:
            symbols = LPWriter().write(model, stream).symbol_map
    finally:
        objective.expr = whole
    variables = {name: item for name, item in symbols.bySymbol.items() if item.ctype is Var}
    return variables, constant
