"""A rule set's limits for one imagined site."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from tankscreen.pipelines.errors import ParameterError
from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reading.compositions import read_compositions
from tankscreen.pipelines.reading.decoding import read_bytes
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.sites import checked_parameters, soil_type_code, soil_types
from tankscreen.pipelines.reading.toxicity_files import resolve
from tankscreen.pipelines.reference.basis import BASE_TOXICITY, Basis, Exposure
from tankscreen.pipelines.reference.toxicity import shipped, startling_moves, values_of
from tankscreen.pipelines.rules import rule_set
from tankscreen.pipelines.screening.limits import settled_sites
from tankscreen.schemas.sites import AllParameters


def chosen_basis(
    exposure: Exposure, subchronic: bool, toxicity: Sequence[str], compositions: Path | None
) -> tuple[Basis, list[str]]:
    """And any warnings."""
    edition, files = resolve(toxicity, ReadOptions())
    notes = [f"{path}: {note}" for path, (_, said) in files.items() for note in said]
    notes += startling_moves(shipped(BASE_TOXICITY), values_of(edition))
    own = (
        read_compositions(compositions, read_bytes(compositions), ReadOptions())[0].rows()
        if compositions
        else []
    )
    return Basis(exposure, subchronic, tuple(own), edition), notes


def imagined_site(
    rules: str, parameters: Mapping[str, float], soil_type: str | None = None
) -> pl.DataFrame:
    checked_parameters(parameters, list(AllParameters.dtypes()))
    code = pl.select(soil_type_code(pl.lit(soil_type, pl.String))).item()
    if code not in (None, *soil_types()):
        raise ParameterError(f"soil type {soil_type!r} is not one of {', '.join(soil_types())}")
    numbers = {name: float(value) for name, value in parameters.items()}
    stated = pl.DataFrame([{"site_id": "", **numbers}]).with_columns(
        soil_type=pl.lit(code, pl.String)
    )
    return settled_sites(stated, rules)


def rule_table(site: pl.DataFrame, basis: Basis, substances: Sequence[str] = ()) -> pl.DataFrame:
    table = rule_set(site["rules"].item()).printed_table(site, basis)
    names = table.to_series(0)
    wanted = [name.lower() if name.lower() in names else known_analyte(name) for name in substances]
    if unknown := [
        text for text, name in zip(substances, wanted, strict=True) if name not in names
    ]:
        raise ParameterError(
            f"{unknown[0]!r} is not one of: {'; '.join(names.unique(maintain_order=True))}"
        )
    return table.filter(names.is_in(wanted)) if wanted else table
