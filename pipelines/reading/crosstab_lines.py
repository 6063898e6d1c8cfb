"""Works out what each row and column of a cross-tab holds. Its analytes run down a column."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from numpy.typing import NDArray

from tankscreen.pipelines.reading import units
from tankscreen.pipelines.reading.analytes import identify
from tankscreen.pipelines.reading.crosstab_blocks import Block, field_named, read_label
from tankscreen.pipelines.reading.dates import parse_date
from tankscreen.pipelines.reading.depths import DEPTHS
from tankscreen.pipelines.reading.sheets import Headings
from tankscreen.pipelines.reading.vocabulary import codes
from tankscreen.pipelines.reference.tables import settings, table

# A merged cell gives these once, for the lines that follow.
CARRIED = ("site_id", "location_id", "sample_id", "medium", "sample_date")
OF_A_SAMPLE = (*CARRIED, *DEPTHS, "depth", "sample_type", "basis")
BESIDE = ("qualifier", "reporting_limit")
# The unnamed lines after one of these belong to the well before it.
_STANDS_ALONE = re.compile(r"(?i)\bdup|blank\b")
_QUALIFIER_LISTS = ("non_detect", "rejected", "over_range", "estimated", "other_inline")


@dataclass
class Line:
    """A sample's column or an analyte's row."""

    index: int
    fields: dict[str, str]
    unit: str | None = None  # stated on the line itself
    section_unit: str | None = None
    doubtful_unit: bool = False  # its group's heading may not have been meant to reach this far
    beside: dict[str, int] = field(default_factory=dict)  # the lines of its qualifiers and limits


class Layout:
    def __init__(self, block: Block) -> None:
        self._block, self._text = block, block.text
        self.not_read: list[str] = []  # lines with values that are not results
        self.undated: list[str] = []  # among others that have dates
        self.titles: list[str] = []
        self.sections: list[str] = []
        self.footnotes: list[str] = []
        self._names = self._find_names()
        self._described = self._find_described()
        self._body = [row for row in range(len(self._text)) if self._is_in_body(row)]
        first = self._body[0] if self._body else 0
        self._head = [row for row in range(first) if self._valued(row)]
        if not {"sample_id", "location_id"} & {*self._described}:
            self._guess_sample_rows()
        self.samples = self._samples() if self._body else []
        self.analytes = self._analytes() if self.samples else []

    def _find_names(self) -> int:
        """The analytes' column. With none that we know, it is the one that heads the samples."""
        if self._block.known.any():
            return self._block.analyte_column
        headed = (any(field_named(text) for text in column if text) for column in self._text.T)
        return next((index for index, found in enumerate(headed) if found), 0)

    def _valued(self, row: int) -> list[str]:
        return [t for t in self._text[row, self._names + 1 :] if t and not units.is_unit(t)]

    def _find_described(self) -> dict[str, tuple[int, int, str]]:
        """For each field of a sample: its row, the column of its heading, and that heading."""
        described = {}
        for row, cells in enumerate(self._text):
            if self._block.known[row, self._names]:
                continue
            words = [(c, t) for c, t in enumerate(cells) if t and not self._block.measured[row, c]]
            pairs = [
                (b, f"{s} {t}")
                for (a, s), (b, t) in pairwise(words)
                if b == a + 1 <= self._names + 2
            ]
            headings = [(c, t) for c, t in (*pairs, *words) if field_named(t) in OF_A_SAMPLE]
            near = [(c, t) for c, t in headings if c >= self._names - 1] or headings
            if near and any(cells[near[0][0] + 1 :]):
                described[str(field_named(near[0][1]))] = row, *near[0]
        return described

    def _is_in_body(self, row: int) -> bool:
        if any(row == described for described, _, _ in self._described.values()):
            return False
        name, values = self._text[row, self._names], self._valued(row)
        if read_label(self._name_in(row)).known:
            return bool(values)
        if field_named(name) == "qualifier" or (not name and _are_qualifiers(values)):
            return bool(self._block.known[: row + 2].any())
        has_values = self._block.measured[row, self._names + 1 :].any()
        after_known = self._block.known[:row].any()
        if field_named(name) == "analyte":
            return False
        if not after_known and (not name or _is("not_a_result", name)):
            return False
        return bool(has_values or (after_known and _are_qualifiers(values)))

    def _guess_sample_rows(self) -> None:
        """With no heading to say so, the last row of names above the results is the samples'."""
        for row in self._head:
            values = self._valued(row)
            dates = sum(parse_date(t, "mdy") is not None and not t.isdigit() for t in values)
            if any(row == described for described, _, _ in self._described.values()):
                continue
            if dates > len(values) / 2:
                self._described.setdefault("sample_date", (row, self._names, ""))
            elif not all(field_named(text) for text in values):
                self._described["sample_id"] = row, self._names, ""

    def _samples(self) -> list[Line]:
        lines: list[Line] = []
        carried: dict[str, str] = {}
        waiting = _Waiting()
        for column in range(self._text.shape[1]):
            head = [text for text in self._text[self._head, column] if text]
            body = [text for text in self._text[self._body, column] if text]
            own = {
                name: self._text[row, column]
                for name, (row, after, _) in self._described.items()
                if column > after and self._text[row, column]
            }
            if column <= self._names or not body:
                if column > self._names and not any(map(field_named, head)):
                    waiting.remark(self._text[:, column])
                    carried |= {name: own[name] for name in ("site_id",) if name in own}
                continue
            if all(map(units.is_unit, body)) or "unit" in map(field_named, head):
                continue
            named = {name: text for name, text in own.items() if not field_named(text)}
            if kind := _kind_beside(head, body, named=bool(named)):
                waiting.beside(kind, column, lines, leads=bool(named) or _are_signs(body))
                carried |= named
            elif (
                column == self._names + 1 and not head and not self._block.measured[:, column].any()
            ):
                continue  # the second line of the analytes' names
            elif self._is_no_sample([*head, *waiting.section], own):
                self.not_read.append(" ".join(head))
            else:
                if {"sample_id", "location_id"} & {*named}:
                    carried.pop("sample_date", None)
                fields = self._sample_fields({**carried, **named}, own_line=bool(named or head))
                if not _STANDS_ALONE.search(fields.get("sample_id", "")):
                    carried = {n: text for n, text in {**carried, **named}.items() if n in CARRIED}
                unit = next(filter(units.is_unit, self._text[: self._body[0], column]), None)
                lines.append(waiting.given_to(Line(column, fields, unit), self.sections))
        self.footnotes += waiting.remarks
        if any("sample_date" in line.fields for line in lines):
            undated = (line.fields for line in lines if "sample_date" not in line.fields)
            self.undated = [fields["sample_id"] for fields in undated if "sample_id" in fields]
        return lines if any("sample_id" in line.fields for line in lines) else []

    def _is_no_sample(self, head: list[str], own: dict[str, str]) -> bool:
        if parse_date(own.get("sample_date", ""), "mdy"):
            return False
        return any(_is(name, text) for name in ("not_a_sample", "not_a_result") for text in head)

    def _sample_fields(self, fields: dict[str, str], own_line: bool) -> dict[str, str]:
        if not own_line:  # values under no heading at all
            return {}
        if "sample_id" not in self._described and "location_id" in fields:
            fields["sample_id"] = fields["location_id"]
        for name in (*DEPTHS, "depth"):
            if name in self._described and (unit := Headings([self._described[name][2]]).remark(0)):
                fields["depth_unit"] = unit
        return fields

    def _analytes(self) -> list[Line]:
        lines: list[Line] = []
        waiting = _Waiting()
        columns = [sample.index for sample in self.samples if sample.fields]
        described = {row for row, _, _ in self._described.values()}
        last_head = max(
            (row for row in (*described, *self._head) if row < self._body[0]), default=0
        )
        group, family, name = "", None, ""
        for row, cells in enumerate(self._text):
            stub = [text for text in cells[: columns[0]] if text]
            if row <= last_head:
                self.titles += [text for text in cells[: self._names + 1] if text]
            if row in described or row in self._head:
                name = cells[self._names]
                self.not_read += [name] if _is("not_a_result", name) else []
                continue
            if row not in self._body:
                if values := [text for text in cells[columns] if text and not units.is_unit(text)]:
                    self.not_read += stub[:1] if len(values) > 1 else []
                if row > last_head:
                    waiting.remark(cells)
                else:
                    self.titles += [text for text in cells[self._names + 1 :] if text]
                continue
            own = self._name_in(row)
            if heading := " ".join(filter(None, cells[: self._names])):
                group, family = heading, _family(own)
            body = [text for text in cells[columns] if text]
            if kind := _kind_beside(stub, body, named=bool(own) and not field_named(own)):
                leads = bool(own) and not field_named(own)
                waiting.beside(kind, row, lines, leads=leads or _are_signs(body))
                name, waiting.named = (own, True) if leads else (name, False)
            elif _is("not_a_result", own or " ".join(stub)) and not self._block.known[row].any():
                self.not_read.append(own or " ".join(stub))
            else:
                name = own or (name if "result" in map(field_named, stub) or waiting.named else "")
                name = f"TPH {name}" if name.lower() == "oil" and family == "tph" else name
                label = read_label(name)
                unit = label.unit or self._unit_in(row, columns[0])
                line = waiting.given_to(
                    Line(row, {"analyte": label.name} if name else {}, unit), self.sections
                )
                if grouped := only_unit([group]):
                    line.section_unit = grouped
                    line.doubtful_unit = len({family, _family(name)} - {None}) > 1
                lines.append(line)
        self.footnotes += waiting.remarks
        return lines

    def _name_in(self, row: int) -> str:
        """A long name may be split over two cells, as "Ethyl-" above "benzene"."""
        name = str(self._text[row, self._names])
        before = self._text[row, self._names - 1] if self._names else ""
        after = "".join(self._text[row, self._names + 1 : self._names + 2])
        if not name and _are_qualifiers(self._valued(row)):
            return name
        joined = (f"{before} {name}".strip(), f"{name} {after}" if after.isalpha() else name)
        return next((each for each in joined if read_label(each).known), name)

    def _unit_in(self, row: int, end: int) -> str | None:
        for column in range(self._names + 1, end):
            text = str(self._text[row, column])
            is_column = "unit" in map(field_named, self._text[: self._body[0], column])
            if text and (is_column or units.is_unit(text)):
                return text
        return None


class _Waiting:
    """What lines of other kinds hand on to the next line of results."""

    def __init__(self) -> None:
        self.section_unit: str | None = None
        self.section: list[str] = []
        self.remarks: list[str] = []  # those still here at the end are footnotes
        self.named = False
        self._leading: dict[str, int] = {}
        self._for_all: dict[str, int] = {}
        self._qualifiers_lead = False

    def remark(self, cells: NDArray[Any]) -> None:
        if texts := [text for text in cells if text]:
            self.section, self.section_unit = texts, only_unit(texts)
            self.remarks += texts

    def beside(self, kind: str, index: int, lines: list[Line], leads: bool) -> None:
        self._qualifiers_lead |= kind == "qualifier" and not lines
        if leads or (kind == "qualifier" and self._qualifiers_lead):
            self._leading[kind] = index
        elif lines:
            lines[-1].beside.setdefault(kind, index)
        else:
            self._for_all[kind] = index

    def given_to(self, line: Line, sections: list[str]) -> Line:
        line.section_unit, line.beside = self.section_unit, {**self._for_all, **self._leading}
        sections += self.remarks
        self._leading, self.remarks, self.named = {}, [], False
        return line


def _family(name: str) -> str | None:
    """TPH, volatiles and PAHs, or metals: labs report each in a unit of its own."""
    found = identify(read_label(name).name)
    groups = dict(table("lab", "analytes").select("analyte", "group").rows())
    return (
        {"tph": "tph", "met": "metal"}.get(groups.get(found.analyte, "tph")[:3], "organic")
        if found.known
        else None
    )


def only_unit(texts: Iterable[str]) -> str | None:
    mentioned = units.units_mentioned(" ; ".join(texts))
    return mentioned[0] if len(mentioned) == 1 else None


def _kind_beside(headings: Sequence[str], body: list[str], named: bool) -> str | None:
    """Whether a line holds another line's qualifiers or reporting limits."""
    if kinds := [kind for kind in map(field_named, headings) if kind in BESIDE]:
        return kinds[-1]
    return "qualifier" if _are_signs(body) or (not named and _are_qualifiers(body)) else None


def _are_signs(texts: list[str]) -> bool:
    return bool(texts) and {*texts} <= {"<", ">"}


def _are_qualifiers(texts: list[str]) -> bool:
    flags = {code for name in _QUALIFIER_LISTS for code in codes(f"{name}_qualifiers")} - {"ND"}
    return bool(texts) and all(
        {*re.findall(r"[^\s,+*-]+", text.upper())} <= flags for text in texts
    )


def _is(pattern: str, text: str) -> bool:
    return bool(re.search(settings("lab", "crosstab")[pattern], text, re.IGNORECASE))
