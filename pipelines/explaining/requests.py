"""Finds the limit or sample that a user asks about, and has it explained."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from tankscreen.pipelines.errors import InputError, ParameterError
from tankscreen.pipelines.explaining import Derivation, figures
from tankscreen.pipelines.explaining.oregon_limit import explain_limit, explain_mixture
from tankscreen.pipelines.explaining.other_states import explain_maine, explain_ohio
from tankscreen.pipelines.reading.analytes import known_analyte
from tankscreen.pipelines.reference import maine_levels, oregon
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reference.tables import table
from tankscreen.pipelines.screening.samples import component_mg_kg
from tankscreen.pipelines.screening.shared_tables import stored_basis
from tankscreen.pipelines.store.reader import Reader, did_you_mean

METHODS = {
    "fractions": "its own fractions, by Method 2 and Table 3.3",
    "constituents": "its constituents and TPH, by Method 1 and Table 3.2",
    "generic": "its TPH ranges, by Table F.1",
}
_RESULTS = """
    SELECT
        analyte, reported_result, reported_unit, results.value, results.unit, limit_value,
        pathway, receptor, ratio, outcome, note, results.source_file, results.source_row
    FROM (FROM results WHERE site_id = $1 AND sample_key = $2) AS results
    JOIN (FROM result_outcomes WHERE site_id = $1 AND sample_key = $2) USING (analyte)
    ORDER BY ratio DESC NULLS LAST, analyte
"""


def of_limit(
    site: pl.DataFrame, basis: Basis, substance: str, pathway: str | None, receptor: str | None
) -> Derivation:
    """Under the rules of `site`, which is a row of `sites`."""
    rules = site["rules"].item()
    if rules == "ohio":
        return explain_ohio(site, _among(substance, table("ohio", "ranges")["analyte"]))
    if rules == "maine":
        listed, levels = maine_levels.guidelines(), maine_levels.levels(basis)
        name = _among(substance, pl.concat([levels["product"], listed["component"]]))
        wanted = receptor or (maine_levels.LEACHING if pathway == "sw" else None)
        return explain_maine(name, _chosen("receptor", wanted, listed["receptor"]), basis)
    if rules != "oregon":
        raise ParameterError(f"the rules {rules!r} have no limits of their own")
    ranges = table(oregon.EDITION, "tph_ranges")
    substance = dict(ranges["analyte", "limits"].rows()).get(known_analyte(substance), substance)
    cell, printed = _cell(basis, pathway, receptor), table(oregon.EDITION, "printed_rbcs")
    names = printed["substance"]
    if cell.medium != "soil":
        names = pl.concat([names, table(oregon.EDITION, "chemicals")["substance"]])
    return explain_limit(site, _among(substance, names), cell, basis)


def of_sites_limit(
    store: Reader, site_id: str, substance: str, pathway: str | None, receptor: str | None
) -> Derivation:
    site, analyte = store.site(site_id), known_analyte(substance) or substance.lower()
    held = store.of_sites("limits", [site_id]).filter(
        (pl.col("analyte") == analyte) | (pl.col("limit_substance") == analyte),
        _asked_for(pathway, receptor),
    )
    shown = {"The limits in the store": held.drop("site_id").sort("limit_value", nulls_last=True)}
    by_rules = held.filter(pl.col("rules") != "user").sort("limit_value", nulls_last=True)
    lowest = held.sort("limit_value", nulls_last=True).head(1)
    if by_rules.height and lowest["rules"].item() != "user":
        substance, pathway, receptor = by_rules["limit_substance", "pathway", "receptor"].row(0)
    elif held.height:
        return shown
    return of_limit(site, stored_basis(store.stored).decisive, substance, pathway, receptor) | shown


def of_sample(
    store: Reader,
    site_id: str,
    sample_id: str,
    day: date | None,
    pathway: str | None,
    receptor: str | None,
) -> Derivation:
    """Each sample of this name, since a site may reuse one."""
    site = store.site(site_id)
    place = "sample_id, sample_date, location_id, depth_top_ft, depth_bottom_ft, medium, sample_key"
    held = store.frame(f"SELECT DISTINCT {place} FROM results WHERE site_id = ?", site_id)
    samples = held.filter(pl.col("sample_date") == day if day else True, sample_id=sample_id)
    if samples.is_empty():
        hint = f" of {day}" if day else did_you_mean(sample_id, held["sample_id"].to_list())
        raise InputError(f"site {site_id!r} has no usable sample {sample_id!r}{hint}")
    derivation: Derivation = {}
    for number, sample in enumerate(samples.sort(pl.all()).iter_slices(1), 1):
        key = sample["sample_key"].item()
        parts = {
            "Sample": sample.drop("sample_key"),
            "Results, each beside its lowest limit": store.frame(_RESULTS, site_id, key),
            **_equilibrium(store, site, key, pathway, receptor),
        }
        which = f" [{number} of {samples.height}]" if samples.height > 1 else ""
        derivation |= {title + which: rows for title, rows in parts.items()}
    return derivation


def _equilibrium(
    store: Reader, site: pl.DataFrame, key: int, pathway: str | None, receptor: str | None
) -> Derivation:
    def rows(view: str) -> pl.DataFrame:
        found = store.frame(
            f"FROM {view} WHERE site_id = ? AND sample_key = ?", site["site_id"].item(), key
        )
        return found.drop("site_id", "sample_id", "sample_date", "sample_key")

    phases = rows("sample_phases")
    if phases.is_empty():
        return {}
    basis, balance = stored_basis(store.stored).decisive, rows("sample_equilibrium")
    applying = store.of_sites("site_pathways", site["site_id"].to_list())
    rbcs = (
        rows("sample_tph_rbcs")
        .join(applying["pathway", "receptor", "applies"], on=["pathway", "receptor"], how="left")
        .sort(
            "applies", "hazard_index", "receptor", descending=[True, True, False], nulls_last=True
        )
    )
    worst = rbcs.filter(_asked_for(pathway, receptor))
    if worst.height:
        pathway, receptor = worst["pathway", "receptor"].row(0)
    cell = _cell(basis, pathway, receptor)
    rbc, note, index = worst["rbc", "note", "hazard_index"].row(0)
    soil_mg_kg = component_mg_kg(phases)
    source = METHODS[balance["method"].item()]
    worked = explain_mixture(site, soil_mg_kg / soil_mg_kg.sum(), rbc, cell, basis, source)
    return {
        "Equilibrium (B-48 to B-50)": balance.drop(
            "location_id", pl.selectors.starts_with("depth")
        ),
        "Four phases (B-39 to B-46)": phases.filter(pl.col("total_mg_kg") > 0),
        "The sample's own TPH RBCs": rbcs.drop("method"),
        **worked,
        f"Result by Oregon's method, for {cell.pathway} and {cell.receptor}": figures(
            [
                (
                    "the sample's own RBC",
                    rbc,
                    cell.unit,
                    note or "where the hazard index reaches 1",
                ),
                ("its hazard index", index, None, "at its own TPH"),
            ]
        ),
    }


def _asked_for(pathway: str | None, receptor: str | None) -> pl.Expr:
    given = {"pathway": pathway, "receptor": receptor}
    return pl.all_horizontal(True, *(pl.col(name) == code for name, code in given.items() if code))


def _cell(basis: Basis, pathway: str | None, receptor: str | None) -> oregon.Cell:
    cells = oregon.cells(basis)
    pathway = _chosen("pathway", pathway, [cell.pathway for cell in cells])
    options = {cell.receptor: cell for cell in cells if cell.pathway == pathway}
    return options[_chosen("receptor", receptor, list(options))]


def _chosen(option: str, given: str | None, known: Sequence[str] | pl.Series) -> str:
    if given is None or given not in known:
        raise ParameterError(f"--{option} must be one of {', '.join(dict.fromkeys(known))}")
    return given


def _among(substance: str, known: pl.Series) -> str:
    for name in (substance.lower(), known_analyte(substance)):
        if name is not None and name in known:
            return name
    hint = did_you_mean(substance, known.to_list()) or "; `tankscreen rbc` lists those that do"
    raise ParameterError(f"{substance!r} has no such limit{hint}")
