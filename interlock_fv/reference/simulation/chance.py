"""Seeded chance in whole numbers, and the unreliable radio that is built on it."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from typing import Generic, TypeVar

from interlock_fv.reference.simulation.scenario import Noise
from interlock_fv.reference.simulation.units import polls
from interlock_fv.source.numbers import Exact

_BITS = 30
Telegram = TypeVar("Telegram")


class Dice(random.Random):
    def happens(self, chance: Exact) -> bool:
        numerator = chance.numerator
        return numerator > 0 and self.getrandbits(_BITS) * chance.denominator < numerator << _BITS

    def duration(self, longest: Exact) -> int:
        """From one poll up to `longest` seconds."""
        return self.randint(1, max(1, polls(longest)))


class Radio(Generic[Telegram]):
    """One direction of the radio. It loses, delays and repeats telegrams, and so also reorders them."""

    def __init__(self, sent: list[Telegram], noise: Noise, dice: Dice, counts: Counter[str]) -> None:
        self.sent, self.noise, self.dice, self.counts = sent, noise, dice, counts
        self.due: dict[int, list[Telegram]] = defaultdict(list)

    def in_flight(self) -> list[Telegram]:
        return [*self.sent, *(telegram for batch in self.due.values() for telegram in batch)]

    def deliver(self, now: int) -> list[Telegram]:
        """Take what has been sent since the last call, and return what arrives in this poll."""
        noise, dice = self.noise, self.dice
        for telegram in self.sent:
            if dice.happens(noise.lost):
                self.counts["lost telegrams"] += 1
            elif dice.happens(noise.late):
                self.counts["late telegrams"] += 1
                self.due[now + dice.duration(noise.longest_delay)].append(telegram)
            else:
                self.due[now].append(telegram)
            if dice.happens(noise.duplicated):
                self.counts["duplicated telegrams"] += 1
                self.due[now + dice.duration(noise.longest_delay)].append(telegram)
        self.sent.clear()
        return self.due.pop(now, [])
