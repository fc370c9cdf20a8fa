"""Exact numbers and how they are written."""

from __future__ import annotations

from fractions import Fraction
from typing import TypeAlias

# Whole numbers stay `int`, which is many times faster than `Fraction`. Never divide two of them with `/`.
Exact: TypeAlias = int | Fraction


def exact(value: Exact) -> Exact:
    """The same number, as an `int` if it is whole."""
    return value.numerator if value.denominator == 1 else value


def size(value: Exact) -> Exact:
    """`abs`, which type checkers cannot follow through a union."""
    return -value if value < 0 else value


def approximate(value: Exact) -> str:
    """The number for a sentence: exact if it has a short decimal, else to the millimetre."""
    text = spell(value)
    return text if "/" not in text and len(text.partition(".")[2]) <= 6 else f"about {spell(round(Fraction(value), 3))}"


def rounded_down(value: Exact) -> str:
    """To two decimals, for a sentence in which too little must never read as enough."""
    return spell(Fraction(value * 100 // 1, 100))


def spell(value: Exact) -> str:
    """The number without loss: a decimal if it has one, else `p/q`. `Fraction` reads both back."""
    rest, places = value.denominator, 0
    for prime in (2, 5):
        count = 0
        while rest % prime == 0:
            rest //= prime
            count += 1
        places = max(places, count)
    if rest != 1 or places == 0:
        return str(value)
    digits = str(abs(value.numerator) * 10**places // value.denominator).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"
