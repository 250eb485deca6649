"""Iterated integrals over a step of size 1, as polynomials in the integrals of Lyndon words.

A word lists its Wiener processes innermost first, with 0 for time. Stratonovich integrals multiply
by the shuffle product, and by Radford's theorem those of Lyndon words generate them freely.
"""

from __future__ import annotations

import math
from collections import Counter

from flint import fmpq

from bseries_cli import limits
from bseries_cli.algebra.ring import ONE, ZERO, Kind, Monomial, Polynomial, Ring, terms
from bseries_cli.errors import LimitError

Word = tuple[int, ...]
Words = dict[Word, int]


def word_grade(word: Word) -> int:
    """Twice its order in h: a noise adds 1, and time 2."""
    return len(word) + word.count(0)


def _rank(word: Word) -> tuple[float, ...]:
    # With time last, the generators are the familiar J10 and J100, not J01 and J001.
    return tuple(letter or math.inf for letter in word)


def lyndon_factors(word: Word) -> list[Word]:
    """The factorisation into Lyndon words that do not increase."""
    factors: list[Word] = []
    for letter in word:
        factors.append((letter,))
        while len(factors) > 1 and _rank(factors[-2]) < _rank(factors[-1]):
            factors[-2:] = [factors[-2] + factors[-1]]
    return factors


def shuffle(words: Words, other: Word) -> Words:
    """The shuffle product of a sum of words with one word."""
    product: Counter[Word] = Counter()
    for word, count in words.items():
        # previous[j] holds the shuffles of the letters of `word` so far with other[:j].
        previous: list[Words] = [{other[:j]: count} for j in range(len(other) + 1)]
        for letter in word:
            current: list[Words] = []
            for j, above in enumerate(previous):
                cell = {(*start, letter): n for start, n in above.items()}
                for start, n in current[-1].items() if j else ():
                    longer = (*start, other[j - 1])
                    cell[longer] = cell.get(longer, 0) + n
                current.append(_within_limit(cell))
            previous = current
        product.update(previous[-1])
        _within_limit(product)
    return product


def _within_limit(words: Words) -> Words:
    if len(words) > limits.INTEGRAL_WORDS:
        raise LimitError(
            f"a product of iterated integrals has more than {limits.INTEGRAL_WORDS} terms"
        )
    return words


def word_mean(word: Word) -> fmpq:
    """E J_w: zero unless w splits into blocks 0 and mm, and then 1/(2^pairs blocks!)."""
    position = blocks = pairs = 0
    while position < len(word):
        if word[position]:
            if word[position + 1 : position + 2] != (word[position],):
                return fmpq(0)
            position += 1
            pairs += 1
        position += 1
        blocks += 1
    return fmpq(1, 2**pairs * math.factorial(blocks))


class Integrals:
    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self._polynomials: dict[Word, Polynomial] = {(): ONE, (0,): ONE}
        self._expansions: dict[tuple[Word, ...], Words] = {(): {(): 1}}
        self._antiderivatives: dict[tuple[Monomial, int, int, bool], Polynomial] = {}
        self.words: dict[int, Word] = {}  # by the shift of the generator

    def stratonovich(self, word: Word) -> Polynomial:
        """J_w. The product of its Lyndon factors is a multiple of it plus smaller words."""
        known = self._polynomials
        pending = [word]
        while pending:
            top = pending[-1]
            if top in known:
                pending.pop()
                continue
            factors = lyndon_factors(top)
            if len(factors) == 1:
                known[top] = self._new_generator(top)
                continue
            expansion = self._expand(tuple(factors))
            missing = [w for w in (*factors, *expansion) if w != top and w not in known]
            if missing:
                pending += missing
                self._check_work(len(pending))
                continue
            total = math.prod((known[factor] for factor in factors), start=ONE)
            for smaller, count in expansion.items():
                if smaller != top:
                    total -= known[smaller] * count
            known[top] = total / expansion[top]
        return known[word]

    @staticmethod
    def _check_work(pending: int) -> None:
        if pending > limits.INTEGRAL_WORDS:
            raise LimitError(
                f"an iterated integral needs more than {limits.INTEGRAL_WORDS} others to express it"
            )

    def _new_generator(self, word: Word) -> Polynomial:
        name = "J" + ("" if max(word) < 10 else "_").join(map(str, word))
        generator = self._ring.add(Kind.INTEGRAL, name, word_grade(word))
        self.words[generator.shift] = word
        return generator.value

    def _expand(self, factors: tuple[Word, ...]) -> Words:
        if factors not in self._expansions:
            self._expansions[factors] = shuffle(self._expand(factors[:-1]), factors[-1])
        return self._expansions[factors]

    def _factors(self, monomial: Monomial) -> tuple[Word, ...]:
        return tuple(
            word
            for generator, exponent in self._ring.factors(monomial)
            for word in [self.words[generator.shift]] * exponent
        )

    def ito(self, word: Word) -> Polynomial:
        """I_w."""
        integral = ONE
        for length, letter in enumerate(word):
            integral = self.integrate(integral, word_grade(word[:length]), letter, ito=True)
        return integral

    def integrate(self, integrand: Polynomial, grade: int, letter: int, ito: bool) -> Polynomial:
        """The integral against dW_letter of a polynomial that is homogeneous of this grade."""
        total = ZERO
        for monomial, value in terms(integrand):
            key = (monomial, grade, letter, ito)
            if key not in self._antiderivatives:
                self._antiderivatives[key] = self._integrate_monomial(*key)
            total += self._antiderivatives[key] * value
        return total

    def _integrate_monomial(
        self, monomial: Monomial, grade: int, letter: int, ito: bool
    ) -> Polynomial:
        factors = self._factors(monomial)
        time_power = (grade - sum(map(word_grade, factors))) // 2
        total = ZERO
        for word, count in self._expand(factors + ((0,),) * time_power).items():
            total += self.stratonovich((*word, letter)) * count
            if ito and letter and word[-1:] == (letter,):
                total -= self.stratonovich((*word[:-1], 0)) * fmpq(count, 2)
        return total

    def mean(self, monomial: Monomial) -> fmpq:
        """The expectation of a product of generators."""
        # Factors that share no Wiener process are independent, and their shuffle is the largest.
        groups: list[tuple[set[int], tuple[Word, ...]]] = []
        for word in self._factors(monomial):
            letters = set(word) - {0}
            joined = [group for group in groups if group[0] & letters]
            groups = [group for group in groups if not group[0] & letters]
            words = tuple(earlier for group in joined for earlier in group[1])
            groups.append((letters.union(*(group[0] for group in joined)), (*words, word)))
        mean = fmpq(1)
        for letters, factors in groups:
            if any(sum(word.count(letter) for word in factors) % 2 for letter in letters):
                return fmpq(0)
            mean *= sum((word_mean(w) * n for w, n in self._expand(factors).items()), fmpq(0))
        return mean
