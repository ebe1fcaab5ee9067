"""Answers with the `re` module. ../engine.rs describes the lines."""

import re
import sys
import time
import warnings
from functools import partial
from timeit import repeat


def answer(regex: re.Pattern, text: str | bytes) -> str:
    try:
        matches = [found.regs for found in regex.finditer(text)]
    except SystemError:
        return "failed"
    return ";".join(
        ",".join("?" if start < 0 else f"{start}-{end}" for start, end in spans) for spans in matches
    )


def cost(regex: re.Pattern, text: str | bytes) -> str:
    call = partial(regex.findall if sys.argv[1] == "all" else regex.search, text)
    try:
        return str(min(repeat(call, timer=time.process_time_ns, repeat=2, number=1)))
    except SystemError:
        return "failed"


reply = cost if sys.argv[1:] else answer
warnings.simplefilter("ignore")
texts: list[bytes] = []
for line in sys.stdin:
    flags, pattern, *given = map(bytes.fromhex, line.rstrip("\n").split(" "))
    texts = given or texts
    read = bytes if b"b" in flags else bytes.decode
    options = sum(getattr(re, flag.upper()) for flag in flags.decode() if flag != "b")
    try:
        regex = re.compile(read(pattern), options)
    except (re.error, ValueError):
        print("invalid")
        continue
    print(" ".join(reply(regex, read(text)) for text in texts))
