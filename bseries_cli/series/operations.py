"""The algebra of B-series, on weights given as functions of a tree, over any ring."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from operator import add, mul
from typing import TypeVar

from bseries_cli.trees.cuts import Split, single_splits, subtree_splits
from bseries_cli.trees.tree import Tree

Value = TypeVar("Value")


def composition(
    first: Callable[[Tree], Value],
    second: Callable[[Tree], Value],
    tree: Tree,
    number: Callable[[int], Value],
) -> Value:
    """Theorem 2: the weight of the series `second` evaluated at the series `first`.

    `first` must be 1 on the empty tree. `number` turns a whole number into a weight.
    """
    return _sum_over(subtree_splits(tree), first, second, number)


def derivative_product(
    direction: Callable[[Tree], Value],
    series: Callable[[Tree], Value],
    tree: Tree,
    number: Callable[[int], Value],
) -> Value:
    """Lemma 2: the weight of the derivative of `series` along `direction`, which is 0 on ∅."""
    return _sum_over(single_splits(tree), direction, series, number)


def _sum_over(
    splits: Iterable[Split],
    fallen: Callable[[Tree], Value],
    kept: Callable[[Tree], Value],
    number: Callable[[int], Value],
) -> Value:
    terms = (
        reduce(mul, [kept(trunk), *map(fallen, remainder)], number(multiplicity))
        for trunk, remainder, multiplicity in splits
    )
    return reduce(add, terms, number(0))
