"""Runs CPython's own tests of `re` on glushkov, and prints the names of those that pass or fail.

It needs a process of its own, since it puts glushkov in the place of `re`. With the argument
`fallback` it calls `install`.
"""

import json
import sys
import unittest
import warnings

import glushkov

# The classes that are not about the internals of `re`.
CLASSES = ("ReTests", "PatternReprTests", "ExternalTests")


def cases(suite):
    for item in suite:
        yield from cases(item) if isinstance(item, unittest.TestSuite) else [item]


def main():
    import test.support  # noqa: F401  It keeps the real `re`.

    if "fallback" in sys.argv:
        glushkov.install()
    sys.modules["re"] = glushkov
    warnings.simplefilter("ignore")
    from test import test_re

    outcomes = {"passed": [], "skipped": [], "failed": {}}
    for case in cases(unittest.defaultTestLoader.loadTestsFromModule(test_re)):
        if type(case).__name__ in CLASSES:
            result, name = case.run(unittest.TestResult()), case.id().split(".")[-1]
            if faults := result.errors + result.failures:
                outcomes["failed"][name] = faults[0][1].strip().splitlines()[-1]
            else:
                outcomes["skipped" if result.skipped else "passed"].append(name)
    print(json.dumps(outcomes))


if __name__ == "__main__":
    main()
