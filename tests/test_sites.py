from pathlib import Path

import pytest

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading.options import ReadOptions
from tankscreen.pipelines.reading.reporting_limits import read_reporting_limits
from tankscreen.pipelines.reading.sites import read_sites


def read(*lines, reader=read_sites):
    return reader(Path("given.csv"), "\n".join(lines).encode(), ReadOptions())


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [
        ("foc", "lots", "foc 'lots' is not a number"),
        ("foc", "nan", "foc 'nan' is not a number"),
        ("porosity", "38", "porosity must be under 1, not 38"),
        ("depth_to_groundwater_cm", "-5", "depth_to_groundwater_cm must be above 0, not -5"),
        ("water_filled_porosity", "0.38", "water_filled_porosity must be under porosity"),
        ("porosity", "0.1", "water_filled_porosity must be under porosity"),
        ("rules", "narnia", "rules must be one of 'maine', .*'oregon', not narnia"),
        ("product", "kerosene", "product must be one of 'gasoline'"),
        ("residual_oil_lower_mg_kg", "5", "residual_oil_lower_mg_kg and .* go together"),
        ("residual_oil_lower_mg_kg,residual_oil_upper_mg_kg", "5,4", "residual_oil_lower.* above"),
        ("soil_type", "cheese", "soil_type must be one of 'coarse_gravel'"),
        ("groundwater_used", "maybe", "groundwater_used 'maybe' is neither yes nor no"),
        ("excavation_depth_ft", "-1", "excavation_depth_ft must be at least 0"),
        ("mixing_zone_m", "2", "dilution needs all of"),
        ("daf", "1,5", "the row has 3 cells"),
    ],
)
def test_a_mistake_names_its_row_and_column(columns, cells, message):
    with pytest.raises(InputError, match=rf"^given\.csv, row 3: {message}"):
        read(f"site_id,{columns}", "fine" + "," * (columns.count(",") + 1), f"a,{cells}")


def test_a_site_described_twice_must_agree():
    assert read("site_id,daf", "a,10", "a,10")[0].height == 1
    with pytest.raises(InputError, match="row 3: site_id 'a' is already described in row 2"):
        read("site_id,daf", "a,10", "a,20")


def test_a_misspelt_column_is_pointed_out():
    assert read("site_id,porosty", "a,0.3")[1] == [
        "columns not used: porosty (did you mean porosity?)"
    ]


def test_ids_stay_text_and_codes_take_any_case():
    sites, _ = read("Site ID;Product;Rules;foc", "007;Heating Oil;Oregon;0,01")
    assert sites.select("site_id", "product", "rules", "foc").rows() == [
        ("007", "diesel", "oregon", 0.01)
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("benzine,soil,1,mg/kg", "analyte 'benzine' is not known"),
        ("toluene,soil,1,ug/L", "unit 'ug/L' is not known"),
        ("toluene,soil,0,mg/kg", "ordinary_limit must be above 0"),
        ("Benzene,soil,2,mg/kg", "benzene in soil is already listed"),
    ],
)
def test_a_bad_table_of_reporting_limits_is_refused(row, message):
    lines = ("analyte,medium,ordinary_limit,unit", "benzene,soil,1,mg/kg", row)
    with pytest.raises(InputError, match=f"row 3: {message}"):
        read(*lines, reader=read_reporting_limits)
