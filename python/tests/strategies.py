"""Generated patterns and texts, and what a match is compared by."""

import re
import sys

from hypothesis import strategies as st

# Almost every character needs a new state here, so a few megabytes take seconds.
SLOW = r"(?:a|bb?)*a(?:[ab]|c?d){16}(?:[ab]c?){9}[^ab]"
# One alphabet for each width of `str`, and one with surrogates and the characters that stand in for them.
ALPHABETS = [
    "ab \n",
    "abAB1_ -\n",
    "aé É\xff1\n",
    "aбБ 1\n€",
    "aб😀 \n",
    "a\ud800\udc00\U00040000\U00040400 ",
]
CLASSES = [".", r"\w", r"\W", r"\d", r"\s", r"\S", "[ab]", "[^a]", "[a-я]", r"[^\x00-\uffff]"]
CLASSES += [r"[\ud800-\udbff]", r"[\x80-\U00040000]", r"\N{DIGIT ONE}"]
ASSERTIONS = ["^", "$", r"\A", r"\Z", r"\b", r"\B"]
REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{,2}?", "{2,}", "{0,30}"]
OPENINGS = ["(", "(", "(?:", "(?=", "(?!", "(?i:", "(?s:"]
# Before 3.11.5, `re` gets these wrong or lacks them.
if sys.version_info >= (3, 11, 5):
    OPENINGS.append("(?>")
FLAGS = [0, 0, 0, re.I, re.M, re.S, re.A, re.M | re.S | re.I]


def pattern_of(random, alphabet, depth=0):
    """Few repeats nest, so that `re` can keep up."""

    def unit():
        return (
            re.escape(random.choice(alphabet)) if random.random() < 0.6 else random.choice(CLASSES)
        )

    def piece():
        kind = random.random()
        if kind < 0.12:
            return random.choice(ASSERTIONS)
        if kind < 0.18:
            return (
                random.choice(["(?<=", "(?<!"])
                + unit()
                + random.choice(["", unit(), f"({unit()})"])
                + ")"
            )
        if kind < 0.5 and depth < 2:
            opening = random.choice(OPENINGS)
            atom = opening + pattern_of(random, alphabet, depth + 1) + ")"
            # Python 3.10 can keep what a group has matched in a negative lookahead.
            if opening == "(?!" and sys.version_info < (3, 11):
                atom = re.sub(r"\((?!\?)", "(?:", atom)
            return atom + (
                random.choice(REPEATS[:8]) if random.random() < 0.3 - 0.2 * depth else ""
            )
        return unit() + (random.choice(REPEATS) if random.random() < 0.4 else "")

    branches = random.choice([1, 1, 1, 2, 3])
    return "|".join("".join(piece() for _ in range(random.randint(0, 3))) for _ in range(branches))


@st.composite
def cases(draw, lengths=(0, 1, 3, 6, 10)):
    """A pattern, its flags and a text."""
    random = draw(st.randoms(use_true_random=True))
    alphabet = random.choice(ALPHABETS)
    pattern, flags = pattern_of(random, alphabet), random.choice(FLAGS)
    text = "".join(random.choices(alphabet, k=random.choice(lengths)))
    if (
        random.random() < 0.15
        and not re.search(r"\\[uUN]", pattern)
        and max(pattern + text + " ") <= "\xff"
    ):
        return pattern.encode("latin-1"), flags, text.encode("latin-1")
    return pattern, flags, text


def seen(match):
    """All that a match shows."""
    return match and (
        match.regs,
        match.groups(),
        match.lastindex,
        match.pos,
        match.endpos,
        match.string,
    )
