"""The plots of a site's report."""

from collections.abc import Iterator, Mapping

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, DateFormatter

from tankscreen.kernels import four_phase
from tankscreen.pipelines.reference import oregon
from tankscreen.pipelines.reference.basis import Basis
from tankscreen.pipelines.reports import charts
from tankscreen.pipelines.reports.charts import AMBER, BLUE, GREEN, GREY, RED, SERIES, Chart
from tankscreen.pipelines.reports.wording import figure, label, pathway_name, unit_name
from tankscreen.pipelines.screening.samples import component_mg_kg

Views = Mapping[str, pl.DataFrame]
ANALYTES_PLOTTED = 2
SAMPLES_PLOTTED = 10
PHASES = {
    "product": ("#f0c4bf", "///"),
    "sorbed": ("#c3c9ce", ""),
    "dissolved": ("#b5d3e7", "..."),
    "vapour": ("#f5dfa8", "xxx"),
}


def site_charts(views: Views, basis: Basis) -> list[Chart]:
    results = views["result_outcomes"].filter(pl.col("value") > 0)
    soil = results.filter(medium="soil").drop_nulls("depth_top_ft")
    water = results.filter(medium="groundwater").drop_nulls("sample_date")
    with charts.house_style():
        return [
            *_ranked(views),
            *_phases(views),
            *_hazard(views, basis),
            *map(_depth_profile, _worst_analytes(soil, "depth_top_ft")),
            *map(_well_trend, _worst_analytes(water, "sample_date")),
        ]


def _ranked(views: Views) -> Iterator[Chart]:
    for span in views["residual_saturation"].sort("analyte").iter_rows(named=True):
        analyte = span["analyte"]
        values = views["mobility"].filter(analyte=analyte)["value"].sort().to_numpy()
        if len(values) < 3:
            continue
        low, high = span["lower_mg_kg"], span["upper_mg_kg"]
        axes = charts.new_axes()
        axes.plot(np.arange(len(values)) + 1, values, "o", color=BLUE, ms=3.5, label="Detection")
        axes.axhspan(low, high, fc=f"{AMBER}30", ec=AMBER, ls=":", label="Residual range")
        steps = views["saturation_gaps"].filter(analyte=analyte).drop_nulls("score")
        best = steps.top_k(2, by="score")["below_mg_kg", "above_mg_kg"]
        for number, (below, above) in enumerate(best.rows()):
            rank = np.searchsorted(values, below, side="right") + 0.5
            name = "_" if number else "Largest steps"
            axes.plot([rank, rank], [below, above], "_-", color=RED, lw=2, ms=11, label=name)
        axes.set(yscale="log", xlabel="Rank", ylabel="mg/kg")
        axes.locator_params("x", integer=True)
        charts.plain_log(axes.yaxis)
        basis = ", ".join(filter(None, [span["basis"], span["strength"]]))
        caption = (
            f"Product is residual from {figure(low)} to {figure(high)} mg/kg "
            f"({basis}), and may move above that."
        )
        yield charts.finished(axes, f"Ranked concentrations: {label(analyte)}", caption)


def _phases(views: Views) -> Iterator[Chart]:
    site = views["sites"].row(0, named=True)
    water_l_kg = site["water_filled_porosity"] / site["bulk_density_g_cm3"]
    split = (
        views["sample_phases"]
        .group_by("sample_key", "sample_id")
        .agg(
            total=pl.col("total_mg_kg").sum(),
            product=pl.col("napl_mg_kg").sum(),
            sorbed=pl.col("sorbed_mg_kg").sum(),
            dissolved=pl.col("pore_water_mg_l").sum() * water_l_kg,
            gas_ug_m3=pl.col("soil_gas_ug_m3").sum(),
        )
        .join(views["sample_equilibrium"]["sample_key", "air_porosity"], on="sample_key")
        .with_columns(
            vapour=pl.col("gas_ug_m3") * 1e-6 * pl.col("air_porosity") / site["bulk_density_g_cm3"]
        )
        .sort("total", "sample_id")
    )
    if split.is_empty():
        return
    shown = split[np.unique(np.linspace(0, split.height - 1, SAMPLES_PLOTTED).round().astype(int))]
    axes, left = charts.new_axes(left=0.36), np.zeros(shown.height)
    for name, (colour, hatch) in PHASES.items():
        percent = (100 * shown[name] / shown["total"]).to_numpy()
        look = {"facecolor": colour, "edgecolor": GREY, "hatch": hatch, "lw": 0.5}
        axes.barh(range(shown.height), percent, 0.7, left, label=name.capitalize(), **look)  # type: ignore[arg-type]
        left += percent
    names = (
        f"{_short(name)}: {figure(total)}" for name, total in shown["sample_id", "total"].rows()
    )
    axes.set_yticks(range(shown.height), list(names), fontsize=8)
    axes.set(xlim=(0, 100), xlabel="Share of TPH (%)")
    axes.grid(False)
    caption = (
        f"{shown.height} of {split.height} solved samples, "
        f"from the highest TPH (mg/kg) to the lowest."
    )
    yield charts.finished(axes, "The four phases", caption, columns=4)


def _hazard(views: Views, basis: Basis) -> Iterator[Chart]:
    site, applying = views["sites"], views["site_pathways"].filter("applies")
    indices = (
        views["sample_tph_rbcs"]
        .filter(pl.col("hazard_index") > 0)
        .join(applying, on=["pathway", "receptor"], how="semi")
        .sort(-pl.col("hazard_index"), "receptor", "sample_id")
    )
    if indices.is_empty() or site["rules"].item() != oregon.RULES:
        return
    worst = indices.row(0, named=True)
    cell = (worst["pathway"], worst["receptor"])
    [who] = (each.who for each in oregon.soil_cells(basis) if each[:2] == cell)
    soil_mg_kg = component_mg_kg(views["sample_phases"].filter(sample_key=worst["sample_key"]))
    marks = [soil_mg_kg.sum(), worst["rbc"] or soil_mg_kg.sum()]
    totals = np.geomspace(min(marks) / 30, max(marks) * 5, 120)
    curve = four_phase.solve(
        oregon.model(oregon.components(), site, basis),
        [(worst["pathway"], who)],
        np.outer(totals, soil_mg_kg / soil_mg_kg.sum()),
        np.zeros(len(totals), np.int64),
    )
    axes = charts.new_axes()
    axes.plot(totals, curve.hazard_index[:, 0], color=BLUE, label="This composition")
    axes.axhline(1, color=GREY, ls=":")
    axes.plot(marks[0], worst["hazard_index"], "s", color=GREEN, ms=7, label="The sample")
    if worst["rbc"]:
        axes.axvline(worst["rbc"], color=RED, ls="--", label=f"RBC, {figure(worst['rbc'])} mg/kg")
    axes.set(xscale="log", yscale="log", xlabel="TPH (mg/kg)", ylabel="Hazard index")
    charts.plain_log(axes.xaxis)
    charts.plain_log(axes.yaxis)
    none = "" if worst["rbc"] else " It stays under 1 until the pores are full, so there is no RBC."
    caption = (
        f"Sample {worst['sample_id']} has the site's highest index, "
        f"{figure(worst['hazard_index'])}: "
        f"{pathway_name(cell[0]).lower()}, {label(cell[1])}.{none}"
    )
    yield charts.finished(axes, "Hazard index against TPH", caption)


def _worst_analytes(results: pl.DataFrame, varying: str) -> list[pl.DataFrame]:
    ranked = (
        results.group_by("analyte")
        .agg(
            pl.col("ratio").filter(~pl.col("censored")).max(),
            pl.col("detected").any(),
            spread=pl.col(varying).n_unique(),
        )
        .filter("detected", pl.col("spread") > 1)
        .sort(-pl.col("ratio").fill_null(0), "analyte")
    )
    return [results.filter(analyte=name) for name in ranked["analyte"][:ANALYTES_PLOTTED]]


def _depth_profile(results: pl.DataFrame) -> Chart:
    top = pl.col("depth_top_ft")
    results = results.with_columns(depth=(top + pl.coalesce("depth_bottom_ft", top)) / 2)
    axes = charts.new_axes()
    note = _by_location(axes, results.sort("depth"), "value", "depth")
    limits = results.drop_nulls("limit_value").group_by("depth").agg(pl.col("limit_value").min())
    if limits.height:
        limits = limits.sort("depth")
        axes.plot(limits["limit_value"], limits["depth"], "|--", color=RED, label="Lowest limit")
    axes.set(xscale="log", xlabel=unit_name(results["unit"][0]), ylabel="Depth (ft)")
    axes.set_ylim(axes.get_ylim()[1], min(0, axes.get_ylim()[0]))
    charts.plain_log(axes.xaxis)
    return charts.finished(axes, f"Depth profile: {label(results['analyte'][0])}", note, columns=5)


def _well_trend(results: pl.DataFrame) -> Chart:
    axes = charts.new_axes()
    note = _by_location(axes, results.sort("sample_date"), "sample_date", "value")
    if limit := results.select(pl.col("limit_value").min()).item():
        axes.axhline(limit, color=RED, ls="--", label=f"Limit, {figure(limit)}")
    axes.set(yscale="log", ylabel=unit_name(results["unit"][0]))
    axes.xaxis.set_major_locator(AutoDateLocator(minticks=2, maxticks=5))
    axes.xaxis.set_major_formatter(DateFormatter("%Y-%m-%d"))
    charts.plain_log(axes.yaxis)
    return charts.finished(axes, f"Well trends: {label(results['analyte'][0])}", note, columns=5)


def _by_location(axes: Axes, results: pl.DataFrame, x: str, y: str) -> str:
    """A line for each of the highest locations, and a dot for any other result. Gives a caption."""
    highest = results.drop_nulls("location_id").group_by("location_id").agg(pl.col("value").max())
    names = highest.sort(-pl.col("value"), "location_id")["location_id"][: len(SERIES)].sort()
    for name, (marker, colour) in zip(names, SERIES, strict=False):
        own = results.filter(location_id=name)
        axes.plot(own[x], own[y], marker=marker, color=colour, label=f" {_short(name, 10)}")
        bounds = own.filter("censored")
        axes.plot(bounds[x], bounds[y], marker, color=colour, mfc="white")
    rest = results.filter(~pl.col("location_id").is_in(names.implode()).fill_null(False))
    for censored, fill in ((False, GREY), (True, "white")):
        some = rest.filter(censored=censored)
        axes.plot(some[x], some[y], "o", color=GREY, mfc=fill, ms=3)
    dots = " Dots are at other locations, or at none." if rest.height else ""
    return f"A hollow mark is a non-detect, at its reporting limit.{dots}"


def _short(name: str, characters: int = 17) -> str:
    name = "".join(filter(str.isprintable, name))
    return name if len(name) <= characters else name[: characters - 1] + "…"
