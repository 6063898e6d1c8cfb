"""Toxicity editions, users' own values, and users' own limits."""

import csv
import io
import os

import pytest
import xlsxwriter

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.toxicity_files import resolve
from tankscreen.pipelines.reference import toxicity
from tankscreen.pipelines.store.choices import Choices
from tests.helpers import cli, fingerprint, sample, screen, screen_rows, screen_sites, soil, write

# Made-up figures, in the layout of EPA's later workbooks.
EPA_TABLE = [
    ["Key: I = IRIS; P = PPRTV"],
    ["Toxicity and Chemical-specific Information", *[""] * 7, "Contaminant", "", "Levels"],
    [
        *("SFO\n(mg/kg-day)-1", "k\ne\ny", "IUR\n(ug/m3)-1", "k\ne\ny"),
        *("RfDo\n(mg/kg-day)", "k\ne\ny", "RfCi\n(mg/m3)", "k\ne\ny", "Analyte", "CAS No."),
        *("Resident Soil\n(mg/kg)", "key", "Tapwater\n(ug/L)", "key", "MCL\n(ug/L)"),
    ],
    [0.5, "I", 2e-6, "I", " ", "", 0.07, "I", "Benzene", "71-43-2", 1.5, "c", 0.4, "c", 5],
    [*[""] * 8, "Polynuclear Aromatic Hydrocarbons (PAHs)"],
    ["", "", "", "", 0.09, "I", "", "", "~Pyrene", "129-00-0", 900, "n", 90, "n", ""],
    ["", "", 0, "C", 0.3, "I", "", "", "Acetone", "67-64-1", 700, "n", 70, "n", "8.0E+01(F)"],
    ["TR=1E-06"],
]


def epa_file(path):
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(EPA_TABLE)
    else:
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(EPA_TABLE):
                sheet.write_row(number, 0, row)
    return path


def values(*layers):
    found = toxicity.values_of(resolve([*map(str, layers)], ReadOptions()).toxicity)
    return {(substance, quantity): rest for substance, quantity, *rest in found.rows()}


def test_epas_values_are_converted_and_each_names_its_source():
    """G-1 and G-2 in closed form, on EPA's RfC of 0.03 and unit risk of 7.8e-6 for benzene."""
    edition = values("epa-2024")
    assert edition["benzene", "rfd_inhal"][0] == pytest.approx(0.03 * 20 / 70)
    assert edition["benzene", "sf_inhal"][0] == pytest.approx(7.8e-6 * 1000 * 70 / 20)
    assert "second-hand" in edition["benzene", "sf_inhal"][1]
    assert "2017" in edition["trichloroethene", "sf_oral"][1]
    assert "our assumption" in edition["aromatic_c10_c12", "rfd_oral"][1]
    assert "Oregon DEQ 2003" in edition["aliphatic_c21_c34", "rfd_inhal"][1]
    assert edition.keys() >= values("oregon-2003").keys()


def test_from_2017_to_2024_naphthalene_and_tph_move_and_benzene_does_not(tmp_path):
    results = {"benzene": 1, "naphthalene": 30, "TPH-G": 50, "TPH-D": 900}
    limits = "SELECT analyte, pathway, receptor, limit_value FROM limits"
    store = screen_sites(tmp_path, [sample("a", results)], toxicity=["epa-2017"])
    before = set(store.rows(limits))
    screen(tmp_path, toxicity=["epa-2024"])
    moved = {analyte for analyte, *_ in before ^ set(store.rows(limits))}
    assert moved == {"naphthalene", "tph_gasoline", "tph_diesel"}
    assert store.rows("SELECT DISTINCT cause FROM changes") == [("toxicity",)]
    assert store.one("SELECT edition FROM runs WHERE run_id = 2") == "oregon-2003 + epa-2024"


def test_the_lower_of_the_cancer_and_non_cancer_limits_governs(tmp_path):
    """Each RBC is proportional to its reference dose, or to one over its slope factor."""

    def limit(name, sf, rfd):
        own = write(
            tmp_path / "own.csv",
            "substance,sf_oral,sf_inhal,rfd_oral,rfd_inhal",
            f"benzene,{sf},{sf},{rfd},{rfd}",
        )
        store = screen_rows(tmp_path / name, soil("benzene", 1), toxicity=[str(own)])
        return store.one(
            "SELECT limit_value FROM limits WHERE pathway = 'ss' AND receptor = 'residential'"
        )

    assert limit("a", 0.01, 10) == pytest.approx(10 * limit("b", 0.1, 10), rel=0.05)
    assert limit("c", 1e-6, 1e-4) == pytest.approx(10 * limit("d", 1e-7, 1e-5), rel=0.05)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["benzeen,0.1,"], "row 2: substance 'benzeen' .* did you mean benzene"),
        (["benzene,0,"], "row 2: sf_oral must be above 0"),
        (["toluene,,1", "benzene,,-1"], "row 3: rfd_oral must be above 0"),
        (["benzene,0.1,", "Benzene,0.2,"], "row 3: sf_oral of benzene conflicts"),
        (["benzene,high,"], "row 2: .*high"),
        (["benzene,,"], "gives no value"),
    ],
)
def test_a_bad_table_is_refused_before_anything_changes(tmp_path, rows, message):
    store = screen_rows(tmp_path, soil("benzene", 1))
    before = fingerprint(store.out)
    table = write(tmp_path / "own.csv", "substance,sf_oral,rfd_oral", *rows)
    with pytest.raises(InputError, match=rf"own\.csv.*{message}"):
        screen(tmp_path, toxicity=[str(table)])
    assert fingerprint(store.out) == before


def test_a_thousandfold_move_is_called_out_and_the_values_stay_in_force(tmp_path):
    own = write(tmp_path / "own.csv", "substance,rfd_oral,source", "toluene,200,a slip")
    store = screen_rows(tmp_path, soil("toluene", 1), toxicity=[str(own)])
    assert "rfd_oral of toluene moves a thousandfold" in store.outcome.warnings[0]
    own.unlink()
    screen(tmp_path)
    assert store.rows("SELECT value FROM toxicity WHERE source = 'a slip'") == [(200,)]


@pytest.mark.parametrize("name", ["epa 2030.csv", "epa 2030.xlsx"])
def test_epas_table_is_imported_listed_shown_and_compared(tmp_path, name):
    env = os.environ | {"TANKSCREEN_HOME": str(tmp_path / "home")}

    def rows(*arguments):
        done = cli("toxicity", *arguments, "--format", "csv", env=env)
        assert done.returncode == 0, done.stderr
        return list(csv.DictReader(io.StringIO(done.stdout)))

    moved = {
        (row["substance"], row["quantity"]): float(row["new"])
        for row in rows("import", epa_file(tmp_path / name))
    }
    assert moved == pytest.approx(
        {
            ("benzene", "sf_oral"): 0.5,
            ("benzene", "sf_inhal"): 0.007,
            ("benzene", "rfd_inhal"): 0.02,
            ("pyrene", "rfd_oral"): 0.09,
        }
    )
    assert [row["name"] for row in rows("list")][-1] == "epa-2030"
    assert f"{name}, row 6" in [row["source"] for row in rows("show", "epa-2030")]


def test_the_shipped_editions_equal_the_tables_they_came_from(real_files):
    folder = real_files / "reference-files"
    for edition, layers in {
        "epa-2017": [folder / "rsl_2017_summary_full.csv"],
        "epa-2024": ["epa-2017", folder / "rsl_2024-11_summary_petroleum_subset.csv"],
    }.items():
        ours, theirs = (
            {key: value for key, (value, _) in values(*each).items()}
            for each in ([edition], layers)
        )
        assert ours == theirs


def test_a_users_limits_apply_to_any_chemical_beside_the_rules_or_alone(tmp_path):
    limits = write(
        tmp_path / "limits.csv",
        "analyte,medium,limit,unit,pathway,receptor",
        "Unobtainium,soil,500,ug/kg,,",
        "benzene,water,0.001,mg/L,drinking,anyone",
    )
    samples = [
        sample("a", {"unobtainium": 0.6, "benzene": 5}),
        sample("b", {"benzene": 1.1}, medium="groundwater"),
    ]
    users = "SELECT site_id, limit_value, pathway FROM exceedances WHERE rules = 'user' ORDER BY 1"
    store = screen_sites(tmp_path, samples, limits=limits)
    assert store.rows(users) == [("a", 0.5, "user"), ("b", 1, "drinking")]
    assert store.one("SELECT count(*) FROM exceedances") > 2
    screen(tmp_path, choices=Choices(rules="none"))
    assert store.one("SELECT count(*) FROM exceedances") == 2
    assert store.rows("SELECT DISTINCT cause, change FROM changes") == [("rules", "cleared")]
    assert store.rows("SELECT site_id, analyte FROM data_gaps") == [("a", "benzene")]


def test_epas_table_serves_as_limits(tmp_path):
    samples = [sample("a", {"acetone": 75}, medium="groundwater"), sample("b", {"pyrene": 901})]
    store = screen_sites(
        tmp_path, samples, limits=epa_file(tmp_path / "rsl.xlsx"), choices=Choices(rules="none")
    )
    assert store.rows("SELECT analyte, limit_value FROM exceedances ORDER BY 1") == [
        ("acetone", 70),
        ("pyrene", 900),
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("benzene,soil,0,mg/kg", "above 0"),
        ("benzene,soil,1,ug/L", "unit 'ug/L'"),
        ("benzene,mud pie,1,mg/kg", "medium 'mud pie'"),
        ("benzeen,soil,1,mg/kg", "did you mean benzene"),
        ("toluene,soil,2,mg/kg", "conflicts"),
    ],
)
def test_a_bad_limit_is_refused(tmp_path, row, message):
    limits = write(tmp_path / "l.csv", "analyte,medium,limit,unit", "toluene,soil,1,mg/kg", row)
    with pytest.raises(InputError, match=rf"l\.csv, row 3: .*{message}"):
        screen_rows(tmp_path, soil("benzene", 1), limits=limits)


def test_a_result_that_may_have_a_users_limit_cannot_slip_past_it(tmp_path):
    rows = [
        *(soil("toluene", 0.01, site=site) for site in ("clean", "rejected", "unit", "unnamed")),
        soil("acetone", "900 R", site="rejected"),
        soil("acetone", 900, site="unit").replace("mg/kg", "ug/L"),
        soil("dimethyl ketone of some kind", 900, site="unnamed"),
        soil("selenium", "900 R", site="clean"),
    ]
    limits = write(
        tmp_path / "limits.csv",
        "analyte,cas,medium,limit,unit",
        "acetone,,soil,5,mg/kg",
        "furfural,98-01-1,soil,5,mg/kg",
    )
    store = screen_rows(tmp_path, *rows, limits=limits)
    assert store.rows("SELECT site_id FROM site_status WHERE status = 'meets'") == [("clean",)]
