"""Lists Unicode's properties and values, as the ICU that is installed beside this Python has them.

Each line has a kind, and then all the names of one property or value.
"""

import sys
from collections.abc import Callable
from ctypes import CDLL, c_char_p
from functools import partial
from pathlib import Path

BIDI_CLASS, BLOCK, SCRIPT, CATEGORY_MASK = 0x1000, 0x1001, 0x100A, 0x2005

library = Path(sys.prefix, "lib/libicuuc.so").resolve()
icu, version = CDLL(str(library)), library.name.split(".")[2]
property_name = icu[f"u_getPropertyName_{version}"]
value_name = icu[f"u_getPropertyValueName_{version}"]
property_name.restype = value_name.restype = c_char_p


def show(kind: str, name_of: Callable[[int], bytes | None]) -> None:
    if names := {name.decode() for name in map(name_of, range(5)) if name}:
        print(kind, *sorted(names))


for number in range(500):
    show("binary", partial(property_name, number))
    for kind, key in ("bidi", BIDI_CLASS), ("block", BLOCK), ("script", SCRIPT):
        show(kind, partial(value_name, key, number))
for name in "C", "L", "LC", "M", "N", "P", "S", "Z":
    mask = icu[f"u_getPropertyValueEnum_{version}"](CATEGORY_MASK, name.encode())
    show("category", partial(value_name, CATEGORY_MASK, mask))
for bit in range(30):
    show("category", partial(value_name, CATEGORY_MASK, 1 << bit))
