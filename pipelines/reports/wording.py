"""Codes and numbers, as a reviewer reads them."""

import hashlib
import re

from tankscreen.pipelines.reference.oregon import EDITION
from tankscreen.pipelines.reference.tables import table

# A mark beside each word, so that colour is never the only signal.
STATUS_MARKS = {"exceeds": "▲", "inconclusive": "◆", "meets": "●"}
VERDICTS = {
    "exceeds": "This site exceeds its limits",
    "inconclusive": "This site cannot be judged yet",
    "meets": "This site meets its limits",
}
OUTCOMES = {
    "exceeds": "▲ exceeds",
    "inconclusive": "◆ may exceed",
    "ordinary_non_detect": "ordinary non-detect",
    "outdated": "above, but outdated",
    "below": "below",
    "no_limit": "none applies",
}
_NAMES = {
    "tph_gasoline": "TPH, gasoline range",
    "tph_diesel": "TPH, diesel range",
    "tph_oil": "TPH, oil range",
    "tph": "TPH",
    "tph_total": "TPH, total",
    "summed_tph": "summed TPH",
    "own_rbc": "TPH over its own RBC",
    "mtbe": "MTBE",
    "pcbs": "PCBs",
    "hot": "heating oil",
    "ust": "storage tank",
    "kaplan_meier_t": "Kaplan-Meier t",
    "student_t": "Student's t",
    "land_h": "Land's H",
}


def label(code: str | None) -> str:
    if fraction := re.fullmatch(r"(\w+)_c(\d+)_c(\d+)(\w*)", code or ""):
        return "{} C{}-C{}{}".format(*fraction.groups()).replace("_", ", ")
    return _NAMES.get(code or "") or (code or "").replace("_", " ")


def pathway_name(code: str | None) -> str:
    names = dict(table(EDITION, "pathways")["pathway", "name"].rows())
    return str(names.get(code, code or ""))


def plain(reason: str) -> str:
    """A reason from the database, with its codes spelled out."""
    codes = "|".join(table(EDITION, "pathways")["pathway"])
    reason = re.sub(
        rf"\(({codes}), ([a-z_]+)\)",
        lambda found: f"({pathway_name(found[1]).lower()}, {label(found[2])})",
        reason,
    )
    reason = re.sub(r"(?<=as a mixture: )\w+", lambda found: label(found[0]), reason)
    reason = reason.replace(" (user, any)", "").replace("groundwater, leaching)", "groundwater)")
    return re.sub(r"\btph_(gasoline|diesel|oil)\b", r"\1-range TPH", reason)


def unit_name(unit: str) -> str:
    return unit.replace("ug", "µg").replace("m3", "m³")


def figure(number: float | None, figures: int = 3) -> str:
    if number is None:
        return ""
    if number and not 1e-4 <= abs(number) < 1e12:
        return f"{number:.{figures}g}"
    return f"{float(f'{number:.{figures}g}'):,.12g}"


def ratio(number: float | None) -> str:
    """Never rounded to 1 from either side."""
    return figure(number, 6 if figure(number) == "1" else 3)


def amount(value: float | None, censored: bool = False) -> str:
    """A result with all its figures; a bound as `<0.5`."""
    return "ND" if value is None else "<" * censored + figure(value, 8)


def file_stem(site_id: str) -> str:
    """Safe on any system, and different for ids that differ only in case or punctuation."""
    plain = re.sub(r"[^A-Za-z0-9]+", "-", site_id).strip("-")[:40] or "site"
    return f"{plain}-{hashlib.sha256(site_id.encode()).hexdigest()[:10]}"
