"""The columns that say which site, sample or input row another table's row is about."""

from datetime import date

from tankscreen.schemas.base import Table, column, optional

MEDIA = ("soil", "groundwater", "soil_gas", "air", "sediment", "surface_water", "product")
UNITS = ("mg/kg", "ug/L", "ug/m3")


class OfSite(Table):
    site_id: str = column("The site.")


class OfSample(OfSite):
    sample_id: str = column("The sample's name, which a site may reuse.")
    sample_date: date = optional("The day it was taken.")


class Keyed(Table):
    sample_key: int = column(
        "Stands for site, sample, date, location, depth and medium together. Join on it; "
        "do not keep it, since it may differ after an upgrade."
    )


class OfAnalyte(Table):
    analyte: str = column("Our code for the substance, or else its reported name in lower case.")


class OfMedium(Table):
    medium: str = column(f"One of {', '.join(MEDIA)}.", isin=MEDIA)


class OfPathway(Table):
    pathway: str = column("Soil: ss, so, si, sw. Groundwater: tw, wo, wi, we. Air: air.")
    receptor: str = column("Who is exposed.")


class WithUnit(Table):
    unit: str = column("mg/kg (dry weight), ug/L or ug/m3.", isin=UNITS)


class OfFile(Table):
    source_file: str = column(
        "The lab file: its name, with as many folders as tell it apart, then any /member of an "
        "archive or #sheet of a workbook."
    )


class OfRow(Table):
    source_row: int = column("The row as a spreadsheet numbers it; the top row is 1.", ge=1)


class OfCell(OfRow):
    source_column: int = optional("In a cross-tab, the cell's column; the first is 1.", ge=1)


class OfPart(Table):
    source_part: str = column("The end of `source_file`: /member, #sheet or nothing.")


class OfSource(Table):
    source_id: str = column("Stands for one reading of one file.")


class InLimitSet(Table):
    limit_set: int = column("Shared by sites whose limits are the same; negative for a variant.")
