"""The ways to cut a tree into a subtree at the root and the trees that fall off."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from bseries_cli import limits
from bseries_cli.errors import LimitError
from bseries_cli.trees.tree import Forest, Role, Tree, empty_tree, forest


class Split(NamedTuple):
    """A pair (ϑ, ω) with γ, the number of cuts of the tree that give it."""

    trunk: Tree
    remainder: Forest
    multiplicity: int


def subtree_splits(tree: Tree) -> list[Split]:
    """ST(τ) of Theorem 2. The remainder leaves out empty trees."""
    if tree.root.role is Role.EMPTY:
        return [Split(tree, (), 1)]
    partial: Counter[tuple[Forest, Forest]] = Counter({((), ()): 1})
    for child in tree.children:
        options = subtree_splits(child)
        if len(partial) * len(options) > limits.TERMS:
            raise LimitError(f"the tree has more than the limit of {limits.TERMS} cuts")
        extended: Counter[tuple[Forest, Forest]] = Counter()
        for (kept, fallen), count in partial.items():
            for trunk, remainder, multiplicity in options:
                stays = kept if trunk.root.role is Role.EMPTY else forest((*kept, trunk))
                extended[stays, forest(fallen + remainder)] += count * multiplicity
        partial = extended
    splits = [Split(tree.root.over(kept), fallen, n) for (kept, fallen), n in partial.items()]
    return [Split(empty_tree(tree.root.unknown), (tree,), 1), *splits]


def single_splits(tree: Tree) -> list[Split]:
    """SP(τ) of Lemma 2: the splits from which exactly one tree falls."""
    return [split for split in subtree_splits(tree) if len(split.remainder) == 1]
