"""A lexer, as `re.Scanner` is."""

import sys
from collections.abc import Sequence
from typing import Any

from ._compiling import compiled, compiled_with_fallback
from ._native import Match
from ._standard import re


class Scanner:
    """Cuts a text into tokens by a list of patterns, each with its action.

    An action is the token's value, or a function of the scanner and the token that returns it. A
    value of None drops the token. While a function runs, `match` is the token's match.
    """

    __module__ = "glushkov"
    match: Match[Any]
    _falls_back = False

    def __init__(self, lexicon: Sequence[tuple[Any, Any]], flags: int = 0) -> None:
        self.lexicon = lexicon
        compile = compiled_with_fallback if self._falls_back else compiled
        phrases = [phrase for phrase, _ in lexicon]
        is_bytes = any(isinstance(phrase, bytes) for phrase in phrases)
        # `re.Scanner` knows only ASCII unless it is told otherwise.
        if not is_bytes and not flags & re.UNICODE:
            flags |= re.ASCII
        # The index in the lexicon, by the number of the group around each phrase.
        self._rules: dict[int | None, int] = {}
        number = 1
        for index, phrase in enumerate(phrases):
            self._rules[number] = index
            groups = compile(phrase, flags).groups
            if groups and sys.version_info >= (3, 15):
                raise ValueError("Cannot use capturing groups in re.Scanner")
            number += 1 + groups
        close = "\n)" if flags & re.VERBOSE else ")"
        texts = (phrase.decode("latin-1") if is_bytes else phrase for phrase in phrases)
        whole = "|".join(f"({text}{close}" for text in texts)
        self.scanner = compile(whole.encode("latin-1") if is_bytes else whole, flags)

    def scan(self, string: Any) -> tuple[list[Any], Any]:
        """The values of the tokens at the start of the string, and the rest of it."""
        values, end = [], 0
        for found in iter(self.scanner.scanner(string).match, None):
            if found.end() == end:
                break
            value = self.lexicon[self._rules[found.lastindex]][1]
            if callable(value):
                self.match = found
                value = value(self, found.group())
            if value is not None:
                values.append(value)
            end = found.end()
        return values, string[end:]
