"""Slips that nobody chose: plain pricers whose source has one operator, constant or variable changed at random."""

import ast
import copy
import warnings

import numpy as np
from faulty import random_case
from scipy import stats
from scipy.special import ndtr

HEAD = """
def price(S, K, T, r, q, sigma, nu, theta):
    omega = np.log(1 - theta * nu - 0.5 * sigma**2 * nu) / nu
    start = np.log(S) + (r - q + omega) * T
"""
PHI = """
    def phi(u):
        return np.exp(1j * u * start) * (1 - 1j * u * theta * nu + 0.5 * sigma**2 * nu * u**2) ** (-T / nu)
"""
SOURCES = (
    f"""{HEAD}{PHI}
    alpha = 1.25
    v, w = nodes(0.1, 16_384)
    psi = np.exp(-r * T) * phi(v - (alpha + 1) * 1j) / (alpha**2 + alpha - v**2 + 1j * (2 * alpha + 1) * v)
    return np.exp(-alpha * np.log(K)) / np.pi * np.sum(w * np.exp(-1j * v * np.log(K)) * psi, axis=0).real
""",
    f"""{HEAD}{PHI}
    v, w = nodes(0.1, 16_384)
    total = np.sum(w * np.exp(-1j * v * np.log(K)) * phi(v - 0.5j) / (v**2 + 0.25), axis=0).real
    return S * np.exp(-q * T) - np.sqrt(K) * np.exp(-r * T) / np.pi * total
""",
    f"""{HEAD}
    g, w = clock(T / nu, nu)
    d = (start + theta * g - np.log(K)) / (sigma * np.sqrt(g))
    forward = np.exp(start + (theta + 0.5 * sigma**2) * g)
    return np.exp(-r * T) * np.sum(w * (forward * ndtr(d + sigma * np.sqrt(g)) - K * ndtr(d)), axis=0)
""",
)
INPUTS = ("S", "K", "T", "r", "q", "sigma", "nu", "theta", "omega")
OPERATORS = {ast.Add: [ast.Sub, ast.Mult], ast.Sub: [ast.Add], ast.Mult: [ast.Div, ast.Add], ast.Div: [ast.Mult]}


def nodes(step, count):
    return step * np.arange(count)[:, None], step * np.r_[0.5, np.ones(count - 1)][:, None]


def clock(shape, scale):
    law = stats.gamma(shape, scale=scale)
    logs = np.linspace(*np.log([law.ppf(1e-12), 2 * law.isf(1e-16)]), 1200)[:, None]
    return np.exp(logs), law.pdf(np.exp(logs)) * np.exp(logs) * (logs[1] - logs[0])


def changes(node):
    """What may stand in a node's place."""
    if isinstance(node, ast.BinOp):
        return [ast.BinOp(node.left, other(), node.right) for other in OPERATORS.get(type(node.op), [])]
    if isinstance(node, ast.UnaryOp):
        return [node.operand]
    if isinstance(node, ast.Constant) and node.value:
        return [ast.Constant(node.value * factor) for factor in (2, 0.5, -1)]
    if isinstance(node, ast.Name) and node.id in INPUTS and isinstance(node.ctx, ast.Load):
        return [*(ast.Name(name, ast.Load()) for name in INPUTS[2:-1] if name != node.id), ast.Constant(1)]
    return []


def compiled(tree):
    """A pricer of a `Case`'s calls, which gives NaN where the source raises."""
    exec(
        ast.unparse(ast.fix_missing_locations(tree)), space := {"np": np, "nodes": nodes, "clock": clock, "ndtr": ndtr}
    )

    def prices(c):
        with warnings.catch_warnings(action="ignore"):
            try:
                found = space["price"](c.spot, c.strike, c.maturity, c.rate, c.dividend, c.sigma, c.nu, c.theta)
                return np.broadcast_to(np.real(found), c.strike.shape)
            except (ArithmeticError, TypeError, ValueError):
                return np.full(c.strike.shape, np.nan)

    return prices


def easy_case(rng):
    """Calls that the unchanged pricers get right, with a maturity that no slip can hide behind, as one can at T = 1."""
    while True:
        case = random_case(rng)._replace(kind="call", maturity=round(rng.uniform(0.55, 2.4), 3))
        if case.ceiling > 3 and case.maturity / case.nu > 1.5:
            return case


def mutant(seed):
    """Return the change in words, the changed pricer, and a case whose prices it changes."""
    rng = np.random.default_rng(seed)
    while True:
        tree, case = ast.parse(SOURCES[rng.integers(len(SOURCES))]), easy_case(rng)
        right = compiled(tree)(case)
        places = [node for node in ast.walk(tree) if changes(node)]
        old = places[rng.integers(len(places))]
        new = changes(old)[rng.integers(len(changes(old)))]
        words = f"line {old.lineno}: {ast.unparse(old)[:50]} → {ast.unparse(new)[:50]}"
        old.__class__, old.__dict__ = type(new), copy.copy(new.__dict__)
        prices = (pricer := compiled(tree))(case)
        if np.isfinite(prices).all() and np.abs(prices - right).max() > 1e-4 * case.spot:
            return words, pricer, case
