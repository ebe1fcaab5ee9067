"""Answers with the `re` module. mod.rs describes the lines."""

import re
import sys
import warnings

warnings.simplefilter("ignore")
for line in sys.stdin:
    flags, pattern, *texts = (bytes.fromhex(field).decode() for field in line.rstrip("\n").split(" "))
    try:
        regex = re.compile(pattern, sum(getattr(re, flag.upper()) for flag in flags))
    except re.error:
        print("invalid")
        continue
    print(*("%d-%d" % found.span() if (found := regex.search(text)) else "none" for text in texts))
