"""The app's words, each explained once. Any sentence that uses one carries its meaning along."""

import re
from html import escape
from typing import NamedTuple


class Entry(NamedTuple):
    """`pattern` finds the word in a sentence. `meaning` is plain text, and leans on few other entries."""

    pattern: str
    meaning: str


GLOSSARY = {
    "admissible": Entry(
        r"(?:in)?admissible", "An α below its ceiling, so that Carr-Madan's integral really is the price."
    ),
    "aliasing": Entry(
        r"alias(?:ing|es)",
        "A sum over evenly spaced frequencies repeats itself. It gives the curve you asked for plus shifted copies of "
        "it, and the copies are the error.",
    ),
    "arbitrage": Entry(
        r"arbitrage",
        "A sure profit at no cost. Prices that allow one are wrong under every model, whatever its parameters.",
    ),
    "baseline": Entry(r"baseline", "A scenario that you have pinned, to compare later ones with."),
    "Black-Scholes-wise": Entry(
        r"Black-Scholes-wise",
        "A method that starts from the Black-Scholes price, and adds up waves only for what this model changes.",
    ),
    "branch cut": Entry(
        r"branch cuts?",
        "The stretch from a branch point outwards, where the damping is past its ceiling. A method whose line crosses "
        "it adds up the waves of a curve that has none.",
    ),
    "branch point": Entry(
        r"branch points?",
        "The ceiling on the damping, as a place on the map of p = α + 1. From there on, the average of the share to "
        "the power p is infinite. The left tail has one too.",
    ),
    "Carr-Madan": Entry(
        r"Carr-Madan", "The classic Fourier method: damp the call price, add up its waves by one FFT, undo the damping."
    ),
    "ceiling on α": Entry(
        r"α<sub>max</sub>|\$\\alpha_\{\\?max\}\$",
        "The ceiling on the damping α. Calls at high strikes die out at just this rate, so any stronger damping makes "
        "them grow for ever, and there is no price left to recover.",
    ),
    "characteristic function": Entry(
        r"characteristic function",
        "The Fourier transform of the density of returns: for each frequency u, how much of that wave it holds.",
    ),
    "complex plane": Entry(
        r"complex plane",
        "A map with the damping plus 1 across, and the frequency up. Each point is one damped wave, and a method adds "
        "up those along one upright line.",
    ),
    "contour": Entry(
        r"contour",
        "The path along which a method adds up its waves, which α moves. As a cause of error: α is past its ceiling, "
        "so even a perfect sum is not the price.",
    ),
    "COS": Entry(
        r"(?-i:COS)",
        "A method that builds the density from cosines on a range of returns, and prices one strike at a time from "
        "them. It needs no damping, but the range must be wide enough.",
    ),
    "cusp": Entry(
        r"cusp",
        "The sharp peak of the density at short maturities, where the clock has hardly moved. Sharp shapes take the "
        "fastest waves to build, so options struck there are the hardest.",
    ),
    "cut": Entry(r"(?<=the )cut(?! that)", "The highest frequency that a sum reaches: n nodes times their step η."),
    "damping": Entry(
        r"damp(?:ing|ed)",
        "Multiplying call prices by the strike to the power α, which brings the low strikes down to 0. The curve then "
        "dies out at both ends, and can be built from waves.",
    ),
    "density": Entry(r"density", "The curve that says how likely each return is. The area under it is 1."),
    "discretisation": Entry(
        r"discretisation", "The error from replacing an integral by a sum whose nodes are too far apart."
    ),
    "FFT": Entry(
        r"FFTs?",
        "The fast Fourier transform, which does a sum of n waves for n strikes at once. It picks those strikes itself: "
        "the closer the nodes, the further apart they are.",
    ),
    "Fourier transform": Entry(
        r"Fourier(?: transform)?", "A recipe for a curve as a sum of waves: how much of each frequency it takes."
    ),
    "FRFT": Entry(
        r"FRFT",
        "The fractional FFT. It does the same sum as the FFT, but lets you choose how far apart the strikes are, so "
        "far fewer nodes will do.",
    ),
    "gamma clock": Entry(
        r"gamma clock", "Random time, which runs in bursts and lulls but keeps pace with the calendar on average."
    ),
    "implied volatility": Entry(
        r"implied volatility", "The volatility at which the Black-Scholes formula would give the same price."
    ),
    "integrand": Entry(
        r"integrand", "The curve, over frequency u, whose area is the price. Each point is one wave's share."
    ),
    "interpolation": Entry(
        r"interpolation", "Reading a price off between the strikes that the transform gave, and the error of that."
    ),
    "kurtosis": Entry(r"kurtosis", "A measure of how fat the tails are. A normal law has 3."),
    "Lewis": Entry(
        r"Lewis",
        "A method that prices the spot less the call. That needs only a mild damping, which every model allows, so "
        "there is no α to get wrong.",
    ),
    "log-strike": Entry(
        r"log-strikes?", "The logarithm of the strike over the forward: 0 at the money, about 0.1 for 10% above."
    ),
    "marker": Entry(r"marker", "The pin on each panel, at the sliders' values. Click a surface to move it."),
    "martingale condition": Entry(
        r"martingale (?:condition|edge)",
        "The share's average future price must be finite. If its right tail is too fat for that, no option has a "
        "price.",
    ),
    "martingale correction": Entry(
        r"martingale correction", "The term ω in the drift that makes the share's average future price its forward."
    ),
    "Monte Carlo": Entry(
        r"Monte Carlo", "Pricing by the average payoff over random draws. Each further digit takes 100 times as many."
    ),
    "node": Entry(r"nodes?", "One of the n frequencies, a step η apart, at which a sum looks at the integrand."),
    "pole": Entry(
        r"poles?",
        "A damping at which a call just fails to die out on the left, so that its recipe is infinite: α = 0, and α = "
        "−1.",
    ),
    "quadrature": Entry(
        r"quadrature|adaptive integration", "Integrating with as many points as it takes, put where they are needed."
    ),
    "reference": Entry(
        r"(?<=the )reference|exact price",
        "The method behind every exact price here. It picks its own damping for each option, and bends its path so "
        "that the waves die out quickly. It is right to about 14 digits, but prices one strike at a time.",
    ),
    "rounding": Entry(
        r"rounding",
        "A computer keeps about 16 digits. When huge terms cancel, what is left may have none of them right.",
    ),
    "Simpson's rule": Entry(
        r"Simpson(?:'|&#x27;)s (?:rule|weights)",
        "A sum that counts its nodes 4/3 and 2/3 in turn. It is usually the better rule, but not for waves.",
    ),
    "singularity": Entry(
        r"singularit(?:y|ies)",
        "A point where the integrand is infinite: a pole or a branch point. Passing near one makes a narrow peak.",
    ),
    "skewness": Entry(r"skewness", "How lopsided returns are. It is negative when large falls outdo large rises."),
    "smile": Entry(r"smile", "Implied volatility against the strike. Under Black-Scholes it would be flat."),
    "standard error": Entry(
        r"standard errors?",
        "How far an average of random draws usually is from the truth. It is within two of these 19 times in 20.",
    ),
    "strip": Entry(
        r"(?<=the )strip", "The powers p, between the two branch points, for which the average of Sᵖ is finite."
    ),
    "trapezoid rule": Entry(r"trapezoid rule", "A sum that counts every node alike, but for half of the first."),
    "truncation": Entry(r"truncation", "The error from stopping the sum at the cut, and leaving out all faster waves."),
}

_NAMES = list(GLOSSARY)
_WORDS = "|".join(f"(?P<w{index}>{entry.pattern})" for index, entry in enumerate(GLOSSARY.values()))
# A word, or else something to pass over whole: code, a formula, or a tag.
_FINDER = re.compile(rf"(?<![\w-])(?:{_WORDS})(?![\w-])|<code>.*?</code>|\$\$.*?\$\$|\$.*?\$|<[^>]*>", re.I | re.S)


def marked(html: str) -> str:
    """Return the HTML with the first use of each glossary word marked, so that it opens its meaning."""
    seen: set[str] = set()

    def mark(found: re.Match[str]) -> str:
        if found.lastgroup is None or found.lastgroup in seen:
            return found[0]
        seen.add(found.lastgroup)
        meaning = GLOSSARY[_NAMES[int(found.lastgroup[1:])]].meaning
        return f'<dfn tabindex="0" data-meaning="{escape(meaning)}">{found[0]}</dfn>'

    return _FINDER.sub(mark, html)


def as_list() -> str:
    """Return the whole glossary in HTML."""
    entries = (f"<dt>{escape(name)}</dt><dd>{escape(entry.meaning)}</dd>" for name, entry in GLOSSARY.items())
    return f'<dl class="vg-glossary">{"".join(entries)}</dl>'
