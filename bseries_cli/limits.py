"""Every limit on the size of a job. docs/limits.md lists them for users."""

import sys

FILE_BYTES = 4_000_000
YAML_NESTING = 32
YAML_VALUES = 500_000  # after aliases are expanded
EXPRESSION_NESTING = 200
DEFINITIONS = 100_000  # lines, stages and `let` names, with every value of their indices
TOKENS = 1_000_000
EVALUATION_STEPS = 1_000_000
DIGITS = 100_000
EXPONENT = 1000  # of h, a matrix, a random variable or a parameter
TERMS = 100_000  # in one coefficient
PRODUCT_TERMS = 2_000_000  # pairs of terms in one multiplication
ROOT_INDEX = 64
FIELD_DEGREE = 2**14  # of the number field that the radicals generate
NESTED_FIELD_DEGREE = 256
NOISES = 100
EQUATION_TERMS = 1000
ORDER = 100
TREES = 5_000_000
TREE_NODES = 200
INTEGRAL_LETTERS = 24
INTEGRAL_WORDS = 20_000
USE_DEPTH = 20
SEARCH_ORDER = 20
SEARCH_CONDITIONS = 150_000
SEARCH_PROBLEM_CONDITIONS = 1000


def allow_deep_recursion() -> None:
    """Make room for the nesting that the limits above admit."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 20_000))
