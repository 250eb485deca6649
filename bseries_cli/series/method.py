"""A one-step method as a graph of vectors, whichever form its file had."""

from __future__ import annotations

import heapq
from collections.abc import Container, Iterator

from bseries_cli.algebra.matrices import IDENTITY, MatrixSeries, SeriesAlgebra
from bseries_cli.algebra.weight import Weight
from bseries_cli.errors import Locatable
from bseries_cli.trees.equation import Equation, Term
from bseries_cli.trees.tree import Node


class Initial:
    """An unknown at the start of the step."""

    def __init__(self, unknown: str) -> None:
        self.label = unknown


class Call:
    """A field at stage values, and at times and Wiener values given by their offsets."""

    def __init__(
        self,
        term: Term,
        stages: dict[str, Combination],
        offsets: dict[str, Weight],
        label: str,
        where: Locatable,
    ) -> None:
        self.term = term
        self.stages = stages
        self.offsets = offsets
        self.label = label
        self.where = where


class Flow:
    """How far the exact time-1 flow of Σ factor · field moves its one stage."""

    def __init__(
        self,
        factors: dict[Node, Weight],
        stages: dict[str, Combination],
        label: str,
        where: Locatable,
    ) -> None:
        self.factors = factors
        self.stages = stages
        self.label = label
        self.where = where


class Combination:
    """Σ coefficient · vector. `places` has the coefficients that were written apart from it."""

    def __init__(self, label: str, where: Locatable) -> None:
        self.label = label
        self.where = where
        self.terms: dict[Vector, MatrixSeries] = {}
        self.places: dict[Vector, Locatable] = {}

    def add(self, vector: Vector, coefficient: MatrixSeries) -> None:
        add_term(self.terms, vector, coefficient)


Source = Initial | Call | Flow
Vector = Source | Combination


def add_term(terms: dict[Vector, MatrixSeries], vector: Vector, coefficient: MatrixSeries) -> None:
    if vector in terms:
        coefficient = terms.pop(vector) + coefficient
    if coefficient:
        terms[vector] = coefficient


def reachable(starts: list[Combination]) -> Iterator[Vector]:
    """Every vector that these depend on, once."""
    seen: set[Vector] = set(starts)
    queue: list[Vector] = list(dict.fromkeys(starts))
    for vector in queue:
        yield vector
        if not isinstance(vector, Initial):
            needed = vector.terms if isinstance(vector, Combination) else vector.stages.values()
            for other in needed:
                if other not in seen:
                    seen.add(other)
                    queue.append(other)


class Method:
    """The results of a step. `combinations` come after those that they add up.

    A call or a flow may depend on any combination: its weight on a tree needs only smaller trees,
    so implicit methods need no solving.
    """

    def __init__(
        self,
        equation: Equation,
        algebra: SeriesAlgebra,
        results: dict[str, Combination],
        combinations: list[Combination],
    ) -> None:
        self.equation = equation
        self.algebra = algebra
        self.results = results
        vectors = dict.fromkeys(reachable(list(results.values())))
        self.combinations = [one for one in combinations if one in vectors]
        self.rank = {one: position for position, one in enumerate(self.combinations)}
        self.initials = {v.label: v for v in vectors if isinstance(v, Initial)}
        self.calls = [vector for vector in vectors if isinstance(vector, Call)]
        self.flows = [vector for vector in vectors if isinstance(vector, Flow)]
        self.evaluations: list[Call | Flow] = [*self.calls, *self.flows]
        self.stages = {
            stage: unknown for user in self.evaluations for unknown, stage in user.stages.items()
        }

    def flatten(self, combination: Combination) -> dict[Source, MatrixSeries]:
        """The combination in sources alone: its row of the coefficients Z of Theorem 3."""
        terms = self.write_out(combination, ())
        return {v: series for v, series in terms.items() if not isinstance(v, Combination)}

    def write_out(
        self, combination: Combination, kept: Container[Combination]
    ) -> dict[Vector, MatrixSeries]:
        """The combination in sources and in those that are `kept` as they are."""
        terms: dict[Vector, MatrixSeries] = {combination: IDENTITY}
        waiting = [-self.rank[combination]]
        while waiting:
            inner = self.combinations[-heapq.heappop(waiting)]
            outer = terms.pop(inner, None)
            if outer is None:
                continue
            for vector, coefficient in inner.terms.items():
                if isinstance(vector, Combination) and vector not in terms and vector not in kept:
                    heapq.heappush(waiting, -self.rank[vector])
                add_term(terms, vector, self.algebra.multiply(outer, coefficient))
        return terms

    def weights_written(self) -> Iterator[Weight]:
        """Every scalar in the method."""
        for combination in self.combinations:
            for series in combination.terms.values():
                yield series.rest
                yield from series.terms.values()
        for call in self.calls:
            yield from call.offsets.values()
        for flow in self.flows:
            yield from flow.factors.values()
