"""Draws a run of the leaching model."""

from pathlib import Path

from matplotlib.figure import Figure

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.leaching.case import Answer

KINDS = (".png", ".svg", ".pdf")


def draw(answer: Answer, path: Path) -> None:
    if path.suffix.lower() not in KINDS:
        raise InputError(f"{path}: a plot's name must end in {', '.join(KINDS)}")
    series, summary = answer.series, answer.summary.row(0, named=True)
    figure = Figure(figsize=(8, 5.5), layout="constrained")
    release, well = figure.subplots(2, sharex=True, height_ratios=(1, 2))
    figure.suptitle(
        f"{summary['substance']} leaching from {summary['soil_mg_kg']:.3g} mg/kg in soil"
    )
    release.step(series["month"], series["release_kg_h"] * 24e6, where="pre", color="dimgray")
    release.set(ylabel="To the aquifer (mg/day)", ylim=(0, None))
    well.plot(series["month"], series["well_mg_l"] * 1e3, label="At the well")
    target_ug_l = summary["target_mg_l"] * 1e3
    well.axhline(
        target_ug_l, color="firebrick", linestyle="--", label=f"Target, {target_ug_l:g} µg/L"
    )
    well.set(xlabel="Month", ylabel="Concentration (µg/L)", ylim=(0, None), xlim=(0, series.height))
    well.legend()
    figure.savefig(path, dpi=130)
