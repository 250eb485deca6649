"""How names are set in print: `b12` as b with a subscript, `theta` as θ."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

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


class Atom(NamedTuple):
    """A name, a number, a sign or a space, with what stands below and above it."""

    stem: str
    is_name: bool = False
    subscript: str = ""
    primes: int = 0
    superscript: str = ""


_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789-")
_ATOM = re.compile(
    rf"(?:(?P<name>[^\W\d{_RAISED}](?:[^\W{_RAISED}]|[\u0300-\u036f])*)|(?P<other>[0-9.]+|.))"
    r"(?P<primes>[′″‴]*)"
    rf"(?:(?P<raised>[{_RAISED}]+)|(?:\^|\*\*)(?P<power>\([^()]*\)|-?[0-9]+(?:\.[0-9]+)?))?",
    re.DOTALL,
)


def atoms(text: str) -> Iterator[Atom]:
    """Takes apart a formula as the terminal shows it, such as `g1_t′ g0` or `Z_ij^(0)`."""
    for found in _ATOM.finditer(text):
        stem, subscript = split_name(found["name"]) if found["name"] else (found["other"], "")
        primes = len(unicodedata.normalize("NFKC", found["primes"]))
        superscript = found["power"] or (found["raised"] or "").translate(_LOWERED)
        yield Atom(stem, bool(found["name"]), subscript, primes, superscript)
