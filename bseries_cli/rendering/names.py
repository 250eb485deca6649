"""How a name is set in print: `b12` as b with a subscript, `theta` as θ."""

from __future__ import annotations

import re
import unicodedata

_SPELLED = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
GREEK = {
    name: unicodedata.lookup(
        f"GREEK {'CAPITAL' if name.istitle() else 'SMALL'} LETTER "
        + name.upper().replace("LAMBDA", "LAMDA")
    )
    for name in _SPELLED.split()
}
_PARTS = re.compile(r"([^0-9_\[]+)(?:_?([^\W_]+(?:_[^\W_]+)*))?(?:\[([0-9, ]+)\])?")


def split_name(name: str) -> tuple[str, str]:
    """The stem, and the subscript, which may be empty."""
    parts = _PARTS.fullmatch(name)
    if parts is None:
        return name, ""
    subscript = ",".join(filter(None, parts.groups()[1:])).replace("_", ",").replace(" ", "")
    return GREEK.get(parts[1], parts[1]), subscript
