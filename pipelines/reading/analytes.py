"""Which analyte a name or CAS number means. Each distinct pair is worked out once."""

import re
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

import polars as pl

from tankscreen.pipelines.reading.cas import repair_cas
from tankscreen.pipelines.reading.grids import name_key
from tankscreen.pipelines.reading.hydrocarbons import Hydrocarbons, read_hydrocarbons
from tankscreen.pipelines.reading.vocabulary import codes
from tankscreen.pipelines.reference.tables import table

PROPERTIES = ("percent_moisture", "percent_solids")
NEAR_MATCH = 0.85
LONGEST_NAME = 200
_ASIDE = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]")
_METHOD = re.compile(r"(?i)(?:epa|sw|method)?[ -]*[0-9]{3,4}(?:\.[0-9])?[a-e]?(?:[ -]*sim)?")
_PETROLEUM = re.compile(r"(?i)tph|petroleum|hydrocarbon|gasoline|diesel|\b[gdor]ro\b|^oil$")


class Identity(NamedTuple):
    analyte: str | None
    known: bool = False
    cas_number: str | None = None
    carbon_from: int | None = None
    carbon_to: int | None = None
    suggestion: str | None = None
    is_surrogate: bool = False
    analyte_fault: str | None = None


_DTYPES = (pl.String, pl.Boolean, pl.String, pl.Int64, pl.Int64, pl.String, pl.Boolean, pl.String)


def with_identities(names: pl.DataFrame) -> pl.DataFrame:
    """Add the `Identity` and `mw_g_mol` of each `reported_analyte` and `cas`."""
    found = [tuple(identify(*pair)) for pair in names.select("reported_analyte", "cas").rows()]
    schema = dict(zip(Identity._fields, _DTYPES, strict=True))
    return names.hstack(pl.DataFrame(found, schema=schema, orient="row")).join(
        table("lab", "analytes").select("analyte", "mw_g_mol"),
        on="analyte",
        how="left",
        maintain_order="left",
    )


@lru_cache(maxsize=2**16)
def identify(name: str | None, cas: str | None = None) -> Identity:
    if name and re.search(codes("surrogate_pattern"), name):
        return Identity(name.lower(), is_surrogate=True)
    number = repair_cas(cas or name or "", _by_cas())
    by_name, by_code = _by_name(name), _by_name(cas)
    coded = _by_cas().get(number or "") or (by_code.analyte if by_code else None)
    if by_name and coded and not _compatible(by_name.analyte, coded):
        fault = f"analyte '{name}' has the CAS number of {coded}, {cas}"
        return Identity(by_name.analyte, True, analyte_fault=fault)
    if found := by_name or by_code or (Hydrocarbons(coded) if coded else None):
        carbons = by_code if by_code and found.carbon_from is None else found
        return Identity(found.analyte, True, number, carbons.carbon_from, carbons.carbon_to)
    if name is None:
        return Identity(number or cas, cas_number=number)
    suggestion = None if number else _nearest(name)
    return Identity(" ".join(name.lower().split()), cas_number=number, suggestion=suggestion)


def known_analyte(name: str | None) -> str | None:
    """Our code for a name, synonym or CAS number, if it has one."""
    found = identify(name)
    return found.analyte if found.known else None


def _by_name(name: str | None) -> Hydrocarbons | None:
    if not name or len(name) > LONGEST_NAME:
        return None
    if code := _spellings().get(name_key(name)):
        return Hydrocarbons(code)
    if aside := _ASIDE.fullmatch(name):  # as in "Tetrachloroethene (PCE)"
        outer, inner = (_spellings().get(name_key(part)) for part in aside.groups())
        if outer and (outer == inner or _METHOD.fullmatch(aside[2])):
            return Hydrocarbons(outer)
    return read_hydrocarbons(name)


def _compatible(named: str, coded: str) -> bool:
    """Labs give an isomer its mixture's number, and any TPH range the number of another."""
    wholes = _wholes()
    hydrocarbons = all(re.match("tph_|aliphatic_|aromatic_", each) for each in (named, coded))
    return hydrocarbons or wholes.get(named, named) == wholes.get(coded, coded)


def _nearest(name: str) -> str | None:
    if _PETROLEUM.search(name):
        return "a TPH range"
    spellings = _spellings()
    bare = aside[1] if (aside := _ASIDE.fullmatch(name)) else name
    close = get_close_matches(name_key(bare), spellings, n=1, cutoff=NEAR_MATCH)
    # Isomers differ by a digit or a letter or two, and are not slips of the hand.
    slip = close and re.sub(r"\D", "", close[0]) == re.sub(r"\D", "", name_key(bare))
    others = {name_key(other) for other in codes("other_chemicals")}
    return spellings[close[0]] if slip and name_key(bare) not in others else None


@cache
def _spellings() -> dict[str, str]:
    known = {name_key(each): code for code in PROPERTIES for each in codes(code)}
    for code, synonyms in table("lab", "analytes").select("analyte", "synonyms").rows():
        known |= {name_key(each): code for each in (code, *(synonyms or code).split("|"))}
    return known


@cache
def _by_cas() -> dict[str, str]:
    return dict(table("lab", "analytes").drop_nulls("cas").select("cas", "analyte").rows())


@cache
def _wholes() -> dict[str, str]:
    return dict(table("lab", "analytes").drop_nulls("part_of").select("analyte", "part_of").rows())
