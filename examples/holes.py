"""A pattern with a hole, for `glushkov audit` to check around."""

import re


def has_label(line: str, label: str) -> bool:
    return bool(re.match(rf"{re.escape(label)}: (\w+,?)+$", line))
