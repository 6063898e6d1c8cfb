"""A year's monthly water budget: Portland's, a user's own, or one from rain and temperature."""

from pathlib import Path

import numpy as np
import polars as pl

from tankscreen.kernels.inputs import Floats
from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.faults import fault_column
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sheets import read_sheet
from tankscreen.pipelines.reading.strict import refuse, with_numbers
from tankscreen.pipelines.reference.tables import settings, table
from tankscreen.schemas.leaching import Climate

STUDY = "hot-1999"
MONTHS = 12
BUDGET = ["infiltration_cm", "recharge_cm"]
SPIN_UP_YEARS = 5


def portland() -> pl.DataFrame:
    return table(STUDY, "portland")


def read_climate(path: Path, options: ReadOptions) -> tuple[pl.DataFrame, list[str]]:
    """The rows are the months in order, from the one in which leaching starts."""
    numbers = list(Climate.dtypes())
    sheet = read_sheet(path, read_bytes(path), numbers[:1], ["month", *numbers[1:]], options)
    rows = with_numbers(sheet, numbers, options.decimal)
    if rows.height != MONTHS:
        raise InputError(f"{path}: it has {rows.height} rows, and a year has {MONTHS} months")
    given = [name for name in numbers if not rows[name].is_null().all()]
    if not ({*BUDGET} <= {*given} or ("precipitation_cm" in given and not {*BUDGET} & {*given})):
        raise InputError(
            f"{path}: it needs either precipitation_cm, or both {' and '.join(BUDGET)}"
        )
    blanks = (pl.when(pl.col(name).is_null()).then(pl.lit(f"{name} is blank")) for name in given)
    refuse(sheet, rows, *blanks, fault_column(Climate, rows))
    if BUDGET[0] not in given:
        recharge = water_balance(
            rows["precipitation_cm"].to_numpy(), rows["temperature_c"].to_numpy()
        )
        rows = rows.with_columns(infiltration_cm="precipitation_cm", recharge_cm=recharge)
    return rows.with_columns(pl.col("moisture_percent").fill_null(1)), sheet.notes


def water_balance(precipitation_cm: Floats, temperature_c: Floats) -> Floats:
    """Recharge is what overflows the root zone's store, after Thornthwaite's (1948) evaporation."""
    warmth = np.maximum(temperature_c, 0)
    heat = max(((warmth / 5) ** 1.514).sum(), 1e-9)
    exponent = np.polyval([6.75e-7, -7.71e-5, 1.792e-2, 0.49239], heat)
    demand_cm = 1.6 * (10 * warmth / heat) ** exponent
    stored_cm = full_cm = settings(STUDY, "leaching")["water_balance"]["root_zone_storage_cm"]
    recharge_cm = np.zeros(MONTHS)
    for month in np.tile(np.arange(MONTHS), SPIN_UP_YEARS):
        stored_cm = max(stored_cm + precipitation_cm[month] - demand_cm[month], 0)
        recharge_cm[month] = max(stored_cm - full_cm, 0)
        stored_cm -= recharge_cm[month]
    return recharge_cm
