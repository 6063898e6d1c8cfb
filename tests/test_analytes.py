import pytest

from tankscreen.pipelines.reading.analytes import identify
from tankscreen.pipelines.reading.cas import repair_cas
from tankscreen.pipelines.reference.tables import table

NAMES = {
    "benzo[a]pyrene": ["Benzo(a)pyrene", "BZAP", "50-32-8"],
    "xylenes": ["Xylenes, Total", "Xylenes (total)"],
    "m,p-xylenes": ["Xylene, Isomers m & p", "m+p-Xylene", "XYLENES1314"],
    "tetrachloroethene": ["Tetrachloroethene (PCE)"],
    "mtbe": ["Methyl-tert-butyl ether (MTBE)"],
    "fluorene": ["FL"],
    "fluoranthene": ["FLA"],
    "tph_gasoline": [
        "GRO",
        "PHCG",
        "GROC4C12",
        "TPH C6-C10",
        "TPHg",
        "GRO (C4-C14)",
        "TRH C6 - C9",
    ],
    "tph_diesel": [
        "DROC10C28",
        "Diesel Range Organics (C10 to C24)",
        "TPH as Diesel with silica gel cleanup",
        "#2 Diesel (C10-C24)",
        ">C12-C28 Hydrocarbons",
        "TPH C10-C40",
        "Fuel Oil No. 2",
    ],
    "tph_oil": ["MOIL", "OROC23C40", "Motor Oil (>C24-C36)", "Lube Oil Range Hydrocarbons"],
    "tph_total": ["TPH", "TPH (C6-C35)", "TPH Gasoline + Diesel"],
    "aliphatic_c8_c10": ["C8C10ALIPH", ">C8-C10 Aliphatics", "Aliphatic hydrocarbons EC>8-10"],
    "aromatic_c10_c12": ["C10C12AROM", "Aromatics >C10-C12 (EPH)", "aromatic_c10_c12"],
    "aliphatic_c5_c8": ["C5-C8 Aliphatics"],
    "aliphatic_c5_c8_adjusted": ["C5-C8 Aliphatics, Adjusted"],
    "aliphatic_c5_c8_unadjusted": ["Unadjusted C5-C8 Aliphatics"],
}


@pytest.mark.parametrize(
    ("name", "code"), [(n, code) for code, names in NAMES.items() for n in names]
)
def test_names(name, code):
    assert identify(name)[:2] == (code, True)


@pytest.mark.parametrize(
    ("name", "suggestion"),
    [
        ("Benzen", "benzene"),
        ("Napthalene", "naphthalene"),
        ("Lead (organic)", "lead"),
        ("Diesel-like compounds", "a TPH range"),
        ("Oil and Grease", None),
        ("1,1-Dichloroethane", None),
        ("1,2,3-Trimethylbenzene", None),
        ("Chlorobenzene", None),
    ],
)
def test_a_near_match_is_suggested_and_never_assumed(name, suggestion):
    found = identify(name)
    assert (found.analyte, found.known, found.suggestion) == (name.lower(), False, suggestion)


@pytest.mark.parametrize(
    "damaged",
    ["63923", "27398", "1/4/1975", "1975-01-04 00:00:00", "4-Jan-75", "75014", "000075-01-4"],
)
def test_vinyl_chlorides_number_is_repaired(damaged):
    found = identify("VINYL CHLOR.", damaged)
    assert (found.analyte, found.cas_number) == ("vinyl chloride", "75-01-4")


def test_a_number_that_fails_its_check_digit_or_could_be_two_is_not_repaired():
    assert repair_cas("71-43-3") is None
    assert repair_cas("63923") is None  # 63-92-3 checks out too


def test_an_isomer_keeps_its_name_under_the_mixtures_number():
    assert identify("o-Xylene", "1330-20-7")[:2] == ("o-xylene", True)


def test_each_shipped_spelling_and_number_means_its_own_analyte():
    for code, cas, synonyms in table("lab", "analytes").select("analyte", "cas", "synonyms").rows():
        spellings = filter(None, [code, cas, *(synonyms or "").split("|")])
        assert {identify(each).analyte for each in spellings} == {code}
