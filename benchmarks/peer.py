"""Print the order of a tableau file as kauri or nodepy finds it: peer.py MODE FILE TOLERANCE."""

import sys
from fractions import Fraction

import yaml


def read_tableau(path, number):
    with open(path, encoding="utf-8") as file:
        tableau = yaml.load(file, yaml.CBaseLoader)["tableau"]
    weights = [number(Fraction(entry)) for entry in tableau["b"]]
    rows = [row + ["0"] * (len(weights) - len(row)) for row in tableau["A"]]
    return [[number(Fraction(entry)) for entry in row] for row in rows], weights


def order(mode, path, tolerance):
    if mode == "kauri":
        import kauri

        return kauri.RK(*read_tableau(path, float)).order(tol=tolerance, limit=20)
    import numpy
    from nodepy.runge_kutta_method import ExplicitRungeKuttaMethod

    if mode == "nodepy-exact":
        import sympy

        method = ExplicitRungeKuttaMethod(*map(numpy.array, read_tableau(path, sympy.Rational)))
        return method.order(tol=tolerance, mode="exact")
    method = ExplicitRungeKuttaMethod(*map(numpy.array, read_tableau(path, float)))
    return method.order(tol=tolerance, extremely_high_order=mode == "nodepy-high")


if __name__ == "__main__":
    print(order(sys.argv[1], sys.argv[2], float(sys.argv[3])))
