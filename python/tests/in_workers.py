"""Sends each part of `re` to workers that have not called `install`: `in_workers.py KIND`."""

import pickle
import sys
from functools import partial
from re import Match as EarlyMatch
from re import Pattern as EarlyPattern
from re import compile as early_compile
from re import search as early_search

TWICE, TEXT = r"(\w+) \1", "so no no"


def load_and_call(stored):
    return pickle.loads(stored)()


def span(search):
    return search(TWICE, TEXT).span()


def untouched():
    import re

    import glushkov

    try:
        glushkov.compile(TWICE)
    except glushkov.NotLinear:
        return re.__name__ == "re"


def main(kind):
    import glushkov

    our_early_search = glushkov.search
    glushkov.install()
    import re
    from re import I, Match, Pattern, Scanner, error, search, sub

    twice = re.compile(TWICE, I)
    lexicon = [(r"\w+", "word"), (" ", None)]
    # Each with its result. These need no more than `pickle`.
    plain = [
        (partial(span, search), (3, 8)),
        (partial(span, early_search), (3, 8)),
        (partial(span, our_early_search), (3, 8)),
        (partial(sub, TWICE, r"\1", TEXT, flags=I | re.M), "so no"),
        (partial(twice.findall, TEXT), ["no"]),
        (partial(Pattern.split, twice, TEXT), ["so ", "no", ""]),
        (partial(EarlyPattern.findall, early_compile(TWICE), TEXT), ["no"]),
        (partial(isinstance, twice, EarlyPattern), True),
        (partial(getattr, twice, "flags"), I | re.U),
        (partial(Scanner(lexicon).scan, "a b"), (["word", "word"], "")),
    ]

    def of_the_standard_module():
        found = __import__("re").match("a", "a")
        return isinstance(found, Match) and isinstance(found.re, re.Pattern)

    def refused():
        try:
            re.compile("(")
        except error as raised:
            return isinstance(raised, re.error)

    closures = [
        (of_the_standard_module, True),
        (lambda: re.search(TWICE, TEXT).span(), (3, 8)),
        (lambda: [m[1] for m in re.finditer(re.compile(TWICE, re.I), TEXT)], ["no"]),
        (lambda: re.subn(TWICE, lambda m: re.escape(m[0]), TEXT), (r"so no\ no", 1)),
        (lambda: re.Scanner([(rb"\w+", 1)], re.L).scan(b"ab"), ([1], b"")),
        (lambda: Scanner([(rb"\w+", 1)], re.L).scan(b"ab"), ([1], b"")),
        (lambda: (re.compile("a+").is_linear, re.purge()), (True, None)),
        (lambda: load_and_call(__import__("cloudpickle").dumps(lambda: span(re.search))), (3, 8)),
        (lambda: isinstance(re.match("a", "a"), EarlyMatch), True),
        (refused, True),
    ]
    calls, expected = zip(*plain, *closures * (kind != "spawn"), (untouched, True), strict=True)

    if kind == "spawn":
        import multiprocessing

        with multiprocessing.get_context("spawn").Pool(1) as pool:
            results = [pool.apply(call) for call in calls]
    elif kind == "joblib":
        import joblib

        results = joblib.Parallel(2)(joblib.delayed(call)() for call in calls)
    else:
        from dask.distributed import Client, LocalCluster

        options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=1, **options) as cluster, Client(cluster) as client:
            results = [client.submit(call, pure=False).result() for call in calls]
    assert results == list(expected), results
    for each in re, search, Pattern, Scanner, EarlyPattern, EarlyMatch:
        assert pickle.loads(pickle.dumps(each)) is each
    print("done")


if __name__ == "__main__":
    main(sys.argv[1])
