"""Something for `glushkov audit` to find."""

import re

NAME = re.compile(r"([A-Za-z]+ ?)+")
ZIP = re.compile(r"\d{5}")


def is_valid(name: str, zip_code: str, rule: str) -> bool:
    return bool(NAME.fullmatch(name) and ZIP.fullmatch(zip_code) and re.search(rule, name))
