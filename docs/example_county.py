"""Writes the made-up county of `tankscreen demo --example county`."""

import csv
import random
from pathlib import Path

COUNTY_FOLDER = Path(__file__).parents[1] / "data" / "example-county"
HEADER = [
    *("site_id", "sample_id", "sample_date", "location_id", "depth_top_ft", "depth_bottom_ft"),
    *("medium", "analyte", "result", "unit"),
]
UNITS = {"soil": "mg/kg", "groundwater": "ug/L", "soil_gas": "ug/m3"}
# Each analyte's share of the product, and its reporting limit in soil.
GASOLINE = {
    "TPH-G": (1, 5),
    "Benzene": (1.5e-3, 0.005),
    "Toluene": (0.01, 0.02),
    "Ethylbenzene": (6e-3, 0.02),
    "Xylenes": (0.03, 0.05),
    "Naphthalene": (1.5e-3, 0.05),
}
DIESEL = {
    "TPH-D": (1, 25),
    "Benzene": (8e-6, 0.005),
    "Ethylbenzene": (2e-4, 0.02),
    "Naphthalene": (3e-4, 0.05),
    "Benzo(a)pyrene": (8e-7, 0.01),
}
DIESEL_FRACTIONS = {
    **{"Aliphatics C8-C10": 0.02, "Aliphatics C10-C12": 0.08, "Aliphatics C12-C16": 0.3},
    **{"Aliphatics C16-C21": 0.33, "Aliphatics C21-C34": 0.07, "Aromatics C10-C12": 0.01},
    **{"Aromatics C12-C16": 0.06, "Aromatics C16-C21": 0.11, "Aromatics C21-C34": 0.02},
}
CONFIRMED = {
    "land_use": "residential",
    **{"program": "hot", "product": "diesel", "soil_volume_yd3": 30, "house_area_ft2": 1400},
    **{"underground_tank": "yes", "groundwater_contaminated": "no", "free_product": "no"},
    **{"surface_contamination": "no", "offsite_contamination": "no", "dirt_floor": "no"},
}
STATION = {"program": "ust", "product": "gasoline"}
YARD = {"program": "ust", "product": "diesel", "land_use": "occupational"}
# Name, facts, the TPH at the middle of each boring, and the benzene in each well.
SITES = {
    "UST-101": ("Crossroads filling station", STATION, [4200, 900, 160, 12], [850, 40, 0.2]),
    "UST-102": (
        "Bulk fuel depot",
        YARD | {"foc": 0.008, "groundwater_used": "yes", "well_distance_m": 30},
        [68000, 51000, 9000, 7500, 6000, 4200, 1500, 700, 90],
        [6, 0.9],
    ),
    "UST-103": ("School bus garage", YARD | {"groundwater_used": "no"}, [1900, 600, 90], []),
    "UST-104": ("Corner market", STATION | {"land_use": "urban_residential"}, [14, 3], [0.1]),
    "UST-105": ("Grain elevator", {"program": "ust"}, [1300, 200], []),
    "UST-106": ("Marina fuel dock", STATION | {"building_distance_ft": 120}, [380, 25], [12]),
    "UST-107": ("Road maintenance yard", YARD | {"groundwater_used": "no"}, [5200, 800], []),
    "HOT-201": ("House, north side", CONFIRMED, [1800, 300], []),
    "HOT-202": ("House, river road", CONFIRMED, [7400, 2100], []),
    "HOT-203": ("Farmhouse", CONFIRMED, [19000, 5200], []),
    "HOT-204": ("Duplex", {"program": "hot", "product": "diesel"}, [1200, 150], []),
    "HOT-205": ("Cottage", CONFIRMED | {"soil_volume_yd3": 12}, [420], []),
}
DEPTHS_FT = {4: 0.35, 8: 1.0, 12: 0.2}  # and each one's share of the middle


def sample_rows(site, sample, day, place, depth_ft, medium, results):
    bottom_ft = depth_ft + 1 if depth_ft else ""
    for analyte, (value, limit) in results.items():
        text = f"{float(f'{value:.2g}'):g}" if value >= limit else f"<{limit}"
        yield [site, sample, day, place, depth_ft, bottom_ft, medium, analyte, text, UNITS[medium]]


def site_rows(site, facts, borings, wells, chance):
    def scatter():
        return chance.lognormvariate(0, 0.25)

    product = GASOLINE if facts.get("product") == "gasoline" else DIESEL
    if site == "UST-105":  # tested for TPH alone
        product = {"TPH-D": DIESEL["TPH-D"]}
    for number, middle in enumerate(borings, 1):
        day = "2024-08-14" if site == "UST-107" else "2023-05-09"
        for depth_ft, share in DEPTHS_FT.items():
            tph = middle * share * scatter()
            results = {
                name: (tph * part * (scatter() if part < 1 else 1), limit)
                for name, (part, limit) in product.items()
            }
            if site == "UST-102" and number in (3, 4) and share == 1:
                results |= {name: (tph * part, 5) for name, part in DIESEL_FRACTIONS.items()}
            boring = f"B{number}"
            yield from sample_rows(
                site, f"{boring}-{depth_ft}", day, boring, depth_ft, "soil", results
            )
    for number, first in enumerate(wells, 1):
        for quarter in range(8):
            day = f"{2023 + quarter // 4}-{quarter % 4 * 3 + 2:02}-15"
            trend = 1.45 if site == "UST-101" and number == 3 else 0.8
            benzene = first * trend**quarter * scatter()
            results = {"Benzene": (benzene, 0.3), "Toluene": (2 * benzene * scatter(), 0.5)}
            well = f"MW-{number}"
            yield from sample_rows(site, well, day, well, "", "groundwater", results)


def extras():
    yield from sample_rows(
        "UST-101", "SG-1", "2024-06-03", "SG-1", 5, "soil_gas", {"Benzene": (95, 1)}
    )
    yield from sample_rows("UST-106", "B1-4", "2023-05-09", "B1", 4, "soil", {"Acetone": (0.4, 0)})
    ranges = {"TPH-G": (20, 5), "TPH-D": (1500, 25)}  # each under its limit, and not together
    yield from sample_rows("UST-106", "B3-8", "2024-06-04", "B3", 8, "soil", ranges)
    yield ["UST-105", "B3-8", "2024-03-11", "B3", 8, 9, "soil", "TPH-D", "jar broken", "mg/kg"]
    yield ["UST-105", "B4-8", "2024-03-11", "B4", 8, 9, "soil", "Benzene", "<0.5", "mg/kg"]


def write(name, header, rows):
    with (COUNTY_FOLDER / name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


if __name__ == "__main__":
    chance = random.Random(1)
    rows = [row for site, (_, *about) in SITES.items() for row in site_rows(site, *about, chance)]
    rows += extras()
    for year in ("2023", "2024"):
        write(f"made-up-{year}.csv", HEADER, (row for row in rows if row[2].startswith(year)))
    sites = [
        {
            "site_id": site,
            "name": f"{name} (made up)",
            "county": "Example County",
            "latitude": round(chance.uniform(44.0, 44.2), 4),
            "longitude": round(chance.uniform(-120.7, -120.3), 4),
            **facts,
        }
        for site, (name, facts, *_) in SITES.items()
    ]
    columns = list({name: None for site in sites for name in site})
    write("made-up-sites.csv", columns, ([site.get(name) for name in columns] for site in sites))
