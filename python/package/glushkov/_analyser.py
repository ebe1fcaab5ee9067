"""How slow a pattern can get in `re`, and how to repair it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from . import _native
from ._standard import re

Source = str | bytes | _native.Pattern[Any] | re.Pattern[Any]
Call = Literal["search", "match", "fullmatch", "all"]

_LETTERS = {re.A: "a", re.I: "i", re.L: "L", re.M: "m", re.S: "s", re.X: "x"}


@dataclass(frozen=True)
class Attack:
    """Texts that show a slow pattern: each prefix with its pump repeated, and then the suffix."""

    parts: tuple[tuple[Any, Any], ...]
    suffix: Any

    def text(self, pumps: int) -> Any:
        """The text that has each pump this many times."""
        pieces = [prefix + pump * pumps for prefix, pump in self.parts]
        return self.suffix[:0].join([*pieces, self.suffix])


@dataclass(frozen=True)
class Report:
    """The verdict of `check`."""

    growth: Literal["linear", "polynomial", "exponential", "unknown"]
    """How the steps of `re` grow with the text, at worst."""
    degree: int | None
    """The power of polynomial growth: 2 is quadratic."""
    is_worst_case: bool
    """Whether it is proved that no text is worse than the attack."""
    attack: Attack | None
    billion_steps_at: int | None
    """About how many characters of the attack take a billion steps."""
    hotspots: tuple[tuple[int, int], ...]
    """The start and end of each repeat that is to blame."""
    explanation: str | None
    """Why the attack is slow, or why the growth is unknown."""


@dataclass(frozen=True)
class Repair:
    """A pattern that is linear in `re`, from `fix`."""

    pattern: Any
    keeps: Literal["matches", "language", "examples"]
    """What is proved: the same matches and groups, success on the same texts, or the examples."""
    differs_on: Any
    """A short text on which it differs from the original, if one is known."""


class NoRepair(ValueError):
    """`fix` found no repair that it could prove."""


def check(pattern: Source, flags: int = 0, *, call: Call = "search") -> Report:
    """Find how slow a pattern can get in `re`, and a text that shows it.

    `call` is how the pattern is used, and "all" stands for `findall`, `finditer`, `split` and
    `sub`. Raises `error` if the pattern is invalid.
    """
    source, letters = _read(pattern, flags)
    fields = _native.check(_decode(source), letters, call)
    if fields["attack"]:
        parts, suffix = fields["attack"]
        parts = tuple((_like(source, prefix), _like(source, pump)) for prefix, pump in parts)
        fields["attack"] = Attack(parts, _like(source, suffix))
    fields["hotspots"] = tuple(fields["hotspots"])
    return Report(**fields)


def fix(
    pattern: Source,
    flags: int = 0,
    *,
    call: Call = "search",
    keep: Literal["matches", "language", "examples"] = "examples",
    accept: Iterable[str | bytes] = (),
    reject: Iterable[str | bytes] = (),
) -> Repair:
    """Find a close pattern that is linear in `re`. One that already is comes back as it is.

    `keep` is the least that the repair must be proved to keep. The call must succeed on each text
    in `accept`, and fail on each in `reject`. Raises `NoRepair` if nothing is found, and `error`
    if the pattern is invalid.
    """
    if isinstance(accept, (str, bytes)) or isinstance(reject, (str, bytes)):
        raise TypeError("accept and reject take lists of texts")
    source, letters = _read(pattern, flags)
    examples = [_decode(text) for text in accept], [_decode(text) for text in reject]
    fields = _native.fix(_decode(source), letters, call, keep, *examples)
    if isinstance(fields, str):
        raise NoRepair(f"{fields}; glushkov itself runs most patterns in linear time as they are")
    differs_on = fields["differs_on"]
    differs_on = None if differs_on is None else _like(source, differs_on)
    return Repair(_like(source, fields["pattern"]), fields["keeps"], differs_on)


def _read(pattern: Any, flags: int) -> tuple[str | bytes, str]:
    """The pattern as it is written, and its flags as letters."""
    ready = re.compile(pattern, flags & ~_native.FALLBACK)
    flags = ready.flags | (re.A if isinstance(ready.pattern, bytes) else 0)
    return ready.pattern, "".join(letter for flag, letter in _LETTERS.items() if flags & flag)


def _decode(text: str | bytes) -> str:
    if isinstance(text, bytes):
        return text.decode("latin-1")
    return text.encode("utf-8", "backslashreplace").decode()


def _like(source: str | bytes, text: str) -> str | bytes:
    """No bytes pattern can tell a character beyond Latin-1 from a byte that it does not name."""
    if isinstance(source, str):
        return text
    return bytes(min(ord(c), 0xFF) for c in text)


for _public in Attack, NoRepair, Repair, Report:
    _public.__module__ = "glushkov"
