"""Searches a Dask column on a cluster, here one of two processes on this machine."""

import dask.dataframe as dd
import glushkov
import pandas as pd
import pyarrow as pa
from dask.distributed import Client, LocalCluster
from glushkov import arrow

# It reaches each worker as a pickle, and is compiled there once.
PRICE = glushkov.compile(r"(?<=\$)\d+")


def prices(lines: pd.Series, pattern: glushkov.Pattern[str]) -> pd.Series:
    # Dask gives each core a partition already, so one thread is enough.
    found = pa.chunked_array(arrow.count(lines, pattern, threads=1))
    return pd.Series(found, index=lines.index, dtype="int64[pyarrow]")


def main() -> None:
    lines = pd.Series([f"${n} or ${n + 1}, not {n}" if n % 3 else None for n in range(100_000)])
    # Without a host, Dask looks for an outside address.
    options = {"host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster):
        column = dd.from_pandas(lines, npartitions=8)
        counts = column.map_partitions(prices, PRICE, meta=(None, "int64[pyarrow]"))
        print(counts.sum().compute())


if __name__ == "__main__":
    main()
