"""The app's words, each explained once. Any sentence that uses one carries its meaning along."""

import re
from html import escape
from typing import NamedTuple


class Entry(NamedTuple):
    """`meaning` is plain text, and leans on few other entries."""

    meaning: str
    pattern: str = ""  # finds the word in a sentence, if the entry's own name does not


GLOSSARY = {
    "admissible": Entry(
        "An α below its ceiling, so that Carr-Madan's integral really is the price.", r"(?:in)?admissible"
    ),
    "aliasing": Entry(
        "A sum over evenly spaced frequencies repeats itself. It gives the curve you asked for plus shifted copies of "
        "it, and the copies are the error.",
        r"alias(?:ing|es)",
    ),
    "arbitrage": Entry(
        "A sure profit at no cost. Prices that allow one are wrong under every model, whatever its parameters."
    ),
    "baseline": Entry("A scenario that you have pinned, to compare later ones with."),
    "Black-Scholes-wise": Entry(
        "A method that starts from the Black-Scholes price, and adds up waves only for what this model changes."
    ),
    "branch cut": Entry(
        "The stretch from a branch point outwards, where the damping is past its ceiling. A method whose line crosses "
        "it adds up the waves of a curve that has none.",
        r"branch cuts?",
    ),
    "branch point": Entry(
        "The ceiling on the damping, as a place on the map of p = α + 1. From there on, the average of the share to "
        "the power p is infinite. The left tail has one too.",
        r"branch points?",
    ),
    "Carr-Madan": Entry(
        "The classic Fourier method: damp the call price, add up its waves by one FFT, undo the damping."
    ),
    "ceiling on α": Entry(
        "The ceiling on the damping α. Calls at high strikes die out at just this rate, so any stronger damping makes "
        "them grow for ever, and there is no price left to recover.",
        r"α<sub>max</sub>|\$\\alpha_\{\\?max\}\$",
    ),
    "characteristic function": Entry(
        "The Fourier transform of the density of returns: for each frequency u, how much of that wave it holds."
    ),
    "complex plane": Entry(
        "A map with the damping plus 1 across, and the frequency up. Each point is one damped wave, and a method adds "
        "up those along one upright line."
    ),
    "contour": Entry(
        "The path along which a method adds up its waves, which α moves. As a cause of error: α is past its ceiling, "
        "so even a perfect sum is not the price."
    ),
    "COS": Entry(
        "A method that builds the density from cosines on a range of returns, and prices one strike at a time from "
        "them. It needs no damping, but the range must be wide enough.",
        r"(?-i:COS)",
    ),
    "cusp": Entry(
        "The sharp peak of the density at short maturities, where the clock has hardly moved. Sharp shapes take the "
        "fastest waves to build, so options struck there are the hardest."
    ),
    "cut": Entry("The highest frequency that a sum reaches: n nodes times their step η.", r"(?<=the )cut(?! that)"),
    "damping": Entry(
        "Multiplying call prices by the strike to the power α, which brings the low strikes down to 0. The curve then "
        "dies out at both ends, and can be built from waves.",
        r"damp(?:ing|ed)",
    ),
    "density": Entry("The curve that says how likely each return is. The area under it is 1."),
    "discretisation": Entry("The error from replacing an integral by a sum whose nodes are too far apart."),
    "FFT": Entry(
        "The fast Fourier transform, which does a sum of n waves for n strikes at once. It picks those strikes itself: "
        "the closer the nodes, the further apart they are.",
        r"FFTs?",
    ),
    "Fourier transform": Entry(
        "A recipe for a curve as a sum of waves: how much of each frequency it takes.", r"Fourier(?: transform)?"
    ),
    "FRFT": Entry(
        "The fractional FFT. It does the same sum as the FFT, but lets you choose how far apart the strikes are, so "
        "far fewer nodes will do."
    ),
    "gamma clock": Entry("Random time, which runs in bursts and lulls but keeps pace with the calendar on average."),
    "implied volatility": Entry("The volatility at which the Black-Scholes formula would give the same price."),
    "integrand": Entry("The curve, over frequency u, whose area is the price. Each point is one wave's share."),
    "interpolation": Entry("Reading a price off between the strikes that the transform gave, and the error of that."),
    "kurtosis": Entry("A measure of how fat the tails are. A normal law has 3."),
    "Lewis": Entry(
        "A method that prices the spot less the call. That needs only a mild damping, which every model allows, so "
        "there is no α to get wrong."
    ),
    "log-strike": Entry(
        "The logarithm of the strike over the forward: 0 at the money, about 0.1 for 10% above.", r"log-strikes?"
    ),
    "marker": Entry("The pin on each panel, at the sliders' values. Click a surface to move it."),
    "martingale condition": Entry(
        "The share's average future price must be finite. If its right tail is too fat for that, no option has a "
        "price.",
        r"martingale (?:condition|edge)",
    ),
    "martingale correction": Entry("The term ω in the drift that makes the share's average future price its forward."),
    "Monte Carlo": Entry(
        "Pricing by the average payoff over random draws. Each further digit takes 100 times as many."
    ),
    "node": Entry("One of the n frequencies, a step η apart, at which a sum looks at the integrand.", r"nodes?"),
    "pole": Entry(
        "A damping at which a call just fails to die out on the left, so that its recipe is infinite: α = 0, and α = "
        "−1.",
        r"poles?",
    ),
    "quadrature": Entry(
        "Integrating with as many points as it takes, put where they are needed.", r"quadrature|adaptive integration"
    ),
    "reference": Entry(
        "The method behind every exact price here. It picks its own damping for each option, and bends its path so "
        "that the waves die out quickly. It is right to about 14 digits, but prices one strike at a time.",
        r"(?<=the )reference|exact price",
    ),
    "rounding": Entry(
        "A computer keeps about 16 digits. When huge terms cancel, what is left may have none of them right."
    ),
    "Simpson's rule": Entry(
        "A sum that counts its nodes 4/3 and 2/3 in turn. It is usually the better rule, but not for waves.",
        r"Simpson(?:'|&#x27;)s (?:rule|weights)",
    ),
    "singularity": Entry(
        "A point where the integrand is infinite: a pole or a branch point. Passing near one makes a narrow peak.",
        r"singularit(?:y|ies)",
    ),
    "skewness": Entry("How lopsided returns are. It is negative when large falls outdo large rises."),
    "smile": Entry("Implied volatility against the strike. Under Black-Scholes it would be flat."),
    "standard error": Entry(
        "How far an average of random draws usually is from the truth. It is within two of these 19 times in 20.",
        r"standard errors?",
    ),
    "strip": Entry(
        "The powers p, between the two branch points, for which the average of Sᵖ is finite.", r"(?<=the )strip"
    ),
    "trapezoid rule": Entry("A sum that counts every node alike, but for half of the first."),
    "truncation": Entry("The error from stopping the sum at the cut, and leaving out all faster waves."),
}

_ENTRIES = list(GLOSSARY.values())
_WORDS = "|".join(f"(?P<w{index}>{entry.pattern or name})" for index, (name, entry) in enumerate(GLOSSARY.items()))
# A word, or else something to pass over whole: code, a formula, or a tag.
_FINDER = re.compile(rf"(?<![\w-])(?:{_WORDS})(?![\w-])|<code>.*?</code>|\$\$.*?\$\$|\$.*?\$|<[^>]*>", re.I | re.S)


def marked(html: str) -> str:
    """Return the HTML with the first use of each glossary word marked, so that it opens its meaning."""
    seen: set[str] = set()

    def mark(found: re.Match[str]) -> str:
        if found.lastgroup is None or found.lastgroup in seen:
            return found[0]
        seen.add(found.lastgroup)
        meaning = _ENTRIES[int(found.lastgroup[1:])].meaning
        return f'<dfn tabindex="0" data-meaning="{escape(meaning)}">{found[0]}</dfn>'

    return _FINDER.sub(mark, html)


def as_list() -> str:
    """Return the whole glossary in HTML."""
    entries = (f"<dt>{escape(name)}</dt><dd>{escape(entry.meaning)}</dd>" for name, entry in GLOSSARY.items())
    return f'<dl class="vg-glossary">{"".join(entries)}</dl>'
