"""Systems whose coefficients are rounded, and so need not be consistent as they stand."""

from collections.abc import Sequence

import mpmath
import sympy
from sympy import Expr, Rational

_LONGEST_EXACT = 10**7
_DIGITS = 80


def has_long_numbers(expressions: Sequence[Expr]) -> bool:
    return any(_is_long(number) for each in expressions for number in each.atoms(sympy.Number))


def _is_long(number: Expr) -> bool:
    return bool(number.is_Float or max(abs(number.p), number.q) > _LONGEST_EXACT)


def shortened(expression: Expr, digits: int) -> Expr:
    """The expression in decimals, if it has a number that is too long to be meant exactly."""
    if not has_long_numbers([expression]):
        return expression
    if expression.is_number:
        return expression.evalf(digits)
    top, bottom = (each.expand() for each in expression.evalf(digits + 20).as_numer_denom())
    scale = max(map(abs, bottom.as_coefficients_dict().values()))
    top, bottom = ((each / scale).expand().evalf(digits) for each in (top, bottom))
    quotient = top if bottom.is_number and bottom > 0 else top / bottom
    whole = (each for each in quotient.atoms(sympy.Float) if (each - round(each)).is_zero)
    return quotient.xreplace({each: sympy.Integer(round(each)) for each in whole})


def independent_equations(equations: Sequence[Expr], tolerance: Expr) -> list[Expr]:
    """Equations whose gradients are independent beyond `tolerance`: linear ones, if any is.

    Complete pivoting picks those that amplify the rounding least.
    """
    unknowns = sorted(sympy.Tuple(*equations).free_symbols, key=str)
    gradients = {each: [each.diff(unknown) for unknown in unknowns] for each in equations}
    linear = [each for each, row in gradients.items() if all(entry.is_number for entry in row)]
    point = {each: Rational(41 + 17 * k**2 % 59, 101) for k, each in enumerate(unknowns)}
    chosen: list[Expr] = []
    with mpmath.workdps(_DIGITS):
        rows = {
            each: [mpmath.mpf(entry.xreplace(point).evalf(_DIGITS)) for entry in gradients[each]]
            for each in linear or gradients
        }
        while rows:
            places = ((each, column) for each in rows for column in range(len(unknowns)))
            equation, column = max(places, key=lambda place: abs(rows[place[0]][place[1]]))
            pivot = rows.pop(equation)
            if abs(pivot[column]) <= mpmath.mpf(tolerance.evalf()):
                break
            chosen.append(equation)
            for each, row in rows.items():
                factor = row[column] / pivot[column]
                rows[each] = [a - factor * b for a, b in zip(row, pivot, strict=True)]
    return chosen
