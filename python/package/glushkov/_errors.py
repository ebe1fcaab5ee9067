"""The exception that `re` lacks."""

from ._standard import re


class NotLinear(re.error):
    """The pattern is valid, but only a backtracking engine can run it.

    `msg` names the construct, and `pos` is its place. With the flag FALLBACK, or after `install()`,
    `re` runs such a pattern.
    """

    __module__ = "glushkov"
