"use strict";
// Only one page of rows is ever in the document, and users' text goes in as text.
const PAGE_ROWS = 25;
const FILTERS = ["status", "county", "program"];
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const sites = data.rows.map(
  ([id, name, county, program, status, ratio, times, analyte, reason, page], index) => ({
    rank: index + 1, id, name, county, program, status, ratio, times, analyte, reason, page,
    text: [id, name, county, analyte, reason].join(" ").toLowerCase(),
  }),
);
const collator = new Intl.Collator(undefined, { numeric: true });
let matching = sites;
let first = 0;

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text ?? "", className });
}

function rowOf(site) {
  const id = element(site.page ? "a" : "span", site.id);
  if (site.page) id.href = site.page;
  const named = element("td");
  named.append(id, element("div", site.name, "note"));
  const row = element("tr");
  row.append(
    element("td", site.rank.toLocaleString("en-US"), "n"),
    named,
    element("td", site.county),
    element("td", site.program, "whole"),
    element("td", `${data.marks[site.status]} ${site.status}`, `status ${site.status}`),
    element("td", site.times, "n"),
    element("td", site.analyte),
    element("td", site.reason),
  );
  return row;
}

function show(from) {
  first = from;
  const shown = matching.slice(first, first + PAGE_ROWS);
  const [start, end, all] = [first + 1, first + shown.length, matching.length].map(
    (number) => number.toLocaleString("en-US"),
  );
  byId("list").tBodies[0].replaceChildren(...shown.map(rowOf));
  byId("shown").textContent = shown.length ? `${start} to ${end} of ${all}` : "No site matches.";
  byId("previous").disabled = first === 0;
  byId("next").disabled = first + PAGE_ROWS >= matching.length;
}

function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const chosen = FILTERS.map((key) => [key, byId(key).value]).filter(([, value]) => value);
  matching = sites.filter(
    (site) => chosen.every(([key, value]) => site[key] === value)
      && words.every((word) => site.text.includes(word)),
  );
  show(0);
}

function sortBy(heading) {
  const key = heading.dataset.key;
  const was = heading.getAttribute("aria-sort");
  const sign = (was ? was === "ascending" : key === "ratio") ? -1 : 1;
  for (const other of heading.parentNode.children) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const order = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));
  sites.sort((a, b) => {
    const blanks = (a[key] === null) - (b[key] === null);
    return blanks || (a[key] !== b[key] && sign * order(a[key], b[key])) || a.rank - b.rank;
  });
  filter();
}

for (const id of ["search", ...FILTERS]) byId(id).addEventListener("input", filter);
for (const heading of byId("list").tHead.rows[0].cells) {
  heading.addEventListener("click", () => sortBy(heading));
}
byId("previous").addEventListener("click", () => show(first - PAGE_ROWS));
byId("next").addEventListener("click", () => show(first + PAGE_ROWS));
filter();
