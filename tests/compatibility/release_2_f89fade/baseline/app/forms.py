import re

NAME = re.compile(r"^([A-Za-zé]+ ?)+$")
SPACES = re.compile(r"\s+$")
SAME_SPACES = re.compile(r"\s+$")
BROKEN = re.compile("(")


def field(name: str, line: str) -> object:
    return re.search(re.escape(name) + r": (\w+,?)+$", line)
