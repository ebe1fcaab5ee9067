"""A cluster of two worker processes gives what one process gives."""

import os
import runpy
from pathlib import Path

import dask.dataframe as dd
import pandas as pd
from dask.distributed import Client, LocalCluster

RECIPE = Path(__file__).parents[1] / "examples/on_dask.py"


def test_two_workers_agree_with_one_process():
    recipe = runpy.run_path(str(RECIPE))
    prices, pattern = recipe["prices"], recipe["PRICE"]
    lines = pd.Series([f"цена ${n} {'$1 ' * (n % 4)}" if n % 5 else None for n in range(20_000)])

    def work(part):
        return pd.DataFrame({"count": prices(part, pattern), "pid": os.getpid()})

    options = {"host": "127.0.0.1", "dashboard_address": None, "processes": True}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster):
        column = dd.from_pandas(lines, npartitions=16)
        result = column.map_partitions(
            work, meta={"count": "int64[pyarrow]", "pid": "int64"}
        ).compute()
    assert len(set(result["pid"]) - {os.getpid()}) == 2
    assert result["count"].tolist() == prices(lines, pattern).tolist()
    assert result["count"].sum() == sum(1 + n % 4 for n in range(20_000) if n % 5)


def test_the_recipe_runs(python):
    assert python(RECIPE) == "133332\n"
