"""Everything that is done for one partition of sites."""

import polars as pl

from tankscreen.pipelines.screening.composition import tph_samples
from tankscreen.pipelines.screening.planning import Partition
from tankscreen.pipelines.screening.repeats import one_result_each
from tankscreen.pipelines.screening.samples import solve_samples
from tankscreen.pipelines.store.record import Run

BATCH_SAMPLES = 20_000


def screen_partition(run: Run, partition: Partition) -> None:
    inside = pl.col("site_id").is_between(pl.lit(partition.first_site), pl.lit(partition.last_site))
    results, superseded = one_result_each(run.scan_sources("results").filter(inside).collect())
    run.write("results", results, partition.name)
    run.write("set_aside", superseded, partition.name)

    sites = run.scan("sites").filter(inside).collect()
    samples = tph_samples(results)
    for number, batch in enumerate(list(samples.iter_slices(BATCH_SAMPLES)) or [samples]):
        for table, frame in solve_samples(batch, sites).items():
            run.write(table, frame, f"{partition.name}-{number:03}")
