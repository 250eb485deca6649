"""The weights Φ of a method, one tree at a time, from those of smaller trees."""

from __future__ import annotations

import heapq
from collections import defaultdict

from bseries_cli.algebra.matrices import MatrixSeries
from bseries_cli.algebra.ring import FLOW_TIME, Polynomial
from bseries_cli.algebra.weight import NOTHING, UNIT, Weight, total
from bseries_cli.series.chains import chain_splits
from bseries_cli.series.method import Call, Combination, Flow, Method, Vector
from bseries_cli.trees.tree import Node, Role, Tree, empty_tree

Weights = dict[Vector, Weight]  # on one tree; a vector that is missing has weight zero


def _integrate(polynomial: Polynomial) -> Polynomial:
    return polynomial.integral(FLOW_TIME)


def _at_end(polynomial: Polynomial) -> Polynomial:
    return polynomial.subs({FLOW_TIME: 1})


class NumericalWeights:
    """Valid where every stage is y plus small terms, which `expansion.py` makes sure of."""

    def __init__(self, method: Method) -> None:
        self.method = method
        self.rows = {unknown: method.flatten(one) for unknown, one in method.results.items()}
        self._reduce = method.algebra.scalars.reduce
        self._scalar_users: dict[Vector, list[tuple[int, Weight]]] = defaultdict(list)
        self._matrix_users: dict[Vector, list[tuple[int, MatrixSeries]]] = defaultdict(list)
        self._index_stages()
        self._sources: dict[Tree, Weights] = {}
        self._stages: dict[Tree, Weights] = {}
        self._motions: dict[Tree, dict[Flow, Weight]] = {}
        self._results: dict[Tree, Weight] = {}
        self._distinct: dict[str, Weight] = {}
        self._bases = dict.fromkeys(method.evaluations, UNIT)
        if any(weight.cuts for weight in method.weights_written()):
            self._bases = {one: UNIT + self._doubt(one) for one in method.evaluations}
            for memory in (self._sources, self._stages, self._motions):
                memory.clear()

    def _index_stages(self) -> None:
        needed: set[Vector] = set(self.method.stages)
        for combination in reversed(self.method.combinations):
            if combination in needed:
                needed.update(combination.terms)
                rank = self.method.rank[combination]
                for vector, series in combination.terms.items():
                    if scalar := series.coefficient(()):
                        self._scalar_users[vector].append((rank, scalar))
                    if series.rest or not series.is_scalar:
                        self._matrix_users[vector].append((rank, series))

    def _doubt(self, evaluation: Call | Flow) -> Weight:
        """The relative error of a field's value from cuts that no tree of its own accounts for.

        These are the rest on the empty tree, which moves the point of expansion, and a rest that
        starts below the order of its node, which would let larger trees matter.
        """
        doubts = []
        leaves = [root.over() for root in self.method.equation.terms]
        for unknown, stage in evaluation.stages.items():
            doubts.append(self.stage_weight(stage, empty_tree(unknown)).rest())
            for leaf in leaves:
                doubts.append(_early_rest(self.stage_weight(stage, leaf), leaf.root))
        if isinstance(evaluation, Flow):
            doubts += [_early_rest(factor, root) for root, factor in evaluation.factors.items()]
        else:
            clocks = self.method.equation.clocks
            doubts += [
                _early_rest(shift, clocks[name]) for name, shift in evaluation.offsets.items()
            ]
        return total(doubts)

    def weight(self, tree: Tree) -> Weight:
        """Φ(τ): the result's row of coefficients applied to the sources (Theorem 3)."""
        if tree not in self._results:
            row = self.rows[tree.root.unknown]
            summands = []
            for product, grade, factor, below in chain_splits(tree, self.method.equation):
                for source, value in self.source_weights(below).items():
                    if source in row and (coefficient := row[source].coefficient(product, grade)):
                        summands.append((coefficient * value).times(factor))
            weight = self._reduce(total(summands))
            self._results[tree] = self._distinct.setdefault(weight.key, weight)
        return self._results[tree]

    def stage_weight(self, stage: Combination, tree: Tree) -> Weight:
        return self._stage_weights(tree).get(stage, NOTHING)

    def source_weights(self, tree: Tree) -> Weights:
        """The weights of the initial values, the calls and the flows."""
        if tree not in self._sources:
            root = tree.root
            found: Weights = {}
            if root.role is Role.FIELD:
                found = self._call_weights(tree)
            elif root.role is Role.EMPTY and root.unknown in self.method.initials:
                found = {self.method.initials[root.unknown]: UNIT}
            if self.method.flows:
                for flow, motion in self._flow_motions(tree).items():
                    found[flow] = motion.map(_at_end)
            self._sources[tree] = found
        return self._sources[tree]

    def _call_weights(self, tree: Tree) -> Weights:
        """Lemma 1: a field weighs the product of its arguments' weights on the children."""
        if not tree.children:
            calls = self.method.calls
            return {call: self._bases[call] for call in calls if call.term.node is tree.root}
        first = tree.children[0]
        kind, is_clock = first.root.unknown, first.root.role is Role.CLOCK
        stages = {} if is_clock else self._stage_weights(first)
        found: Weights = {}
        for call, others in self.source_weights(tree.root.over(tree.children[1:])).items():
            if isinstance(call, Call):
                factor = call.offsets[kind] if is_clock else stages.get(call.stages[kind])
                if factor:
                    found[call] = others * factor
        return found

    def _flow_motions(self, tree: Tree) -> dict[Flow, Weight]:
        """Theorem 2 for exact flows, as polynomials in their own time s.

        Along a flow, the weight of τ grows at the rate factor(root) · Π weight(child).
        """
        if tree not in self._motions:
            motions = {}
            for flow in self.method.flows:
                if tree.root in flow.factors:
                    rate = flow.factors[tree.root] * self._bases[flow]
                    for child in tree.children:
                        start = self.stage_weight(flow.stages[child.root.unknown], child)
                        rate *= start + self._flow_motions(child).get(flow, NOTHING)
                    if rate:
                        motions[flow] = self._reduce(rate).map(_integrate)
            self._motions[tree] = motions
        return self._motions[tree]

    def _stage_weights(self, tree: Tree) -> Weights:
        """Lemma 2 and linear combinations, passed on from each vector to those that use it."""
        if tree in self._stages:
            return self._stages[tree]
        sums: dict[int, Weight] = {}
        waiting: list[int] = []

        def add(rank: int, weight: Weight) -> None:
            if rank in sums:
                sums[rank] += weight
            else:
                sums[rank] = weight
                heapq.heappush(waiting, rank)

        for product, grade, factor, below in chain_splits(tree, self.method.equation):
            for vector, weight in self._stage_weights(below).items() if product else ():
                for rank, series in self._matrix_users.get(vector, ()):
                    if coefficient := series.coefficient(product, grade):
                        add(rank, (coefficient * weight).times(factor))
        found = self.source_weights(tree).copy()
        for vector, weight in found.items():
            for rank, coefficient in self._scalar_users.get(vector, ()):
                add(rank, coefficient * weight)
        while waiting:
            done = heapq.heappop(waiting)
            if weight := self._reduce(sums[done]):
                combination = self.method.combinations[done]
                found[combination] = weight
                for rank, coefficient in self._scalar_users.get(combination, ()):
                    add(rank, coefficient * weight)
        self._stages[tree] = found
        return found


def _early_rest(weight: Weight, root: Node) -> Weight:
    return weight.rest() if weight.unknown_from < root.grade else NOTHING
