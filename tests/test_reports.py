"""The pages, in headless Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

import tankscreen
from tests.helpers import HEADER, cli, write

MARKUP = "</script><img src=x onerror=console.error(1)>"


@pytest.fixture(scope="module")
def browser():
    found = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not found and not os.environ.get("CI"):
        pytest.skip("put chromium on the path, or name it in CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(offline=True), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda sent: sent.url.startswith(("file:", "data:")) or faults.append(sent))
    yield page
    page.close()
    assert faults == []


@pytest.fixture(scope="module")
def index(county):
    return county.report(pages=3)[0]


def listed(page):
    return page.locator("#list tbody td:nth-child(2) > :first-child").all_inner_texts()


def test_the_index_counts_ranks_searches_filters_and_sorts(page, index, county):
    page.goto(index.as_uri())
    statuses = county.sql("FROM site_status ORDER BY status, worst_ratio DESC")
    counts = statuses.group_by("status", maintain_order=True).len()["len"]
    assert page.locator(".counts b").all_inner_texts() == [*map(str, counts)]
    assert listed(page) == statuses["site_id"].to_list()
    assert "jar broken" in page.inner_text("#unread ~ .wide")
    assert "UST-107" in page.inner_text("#changes + .wide")

    page.fill("#search", "GRAIN elevator")
    assert listed(page) == ["UST-105"]
    page.fill("#search", "")
    page.select_option("#program", "heating oil")
    page.click("th[data-key=id] button")
    assert listed(page) == [f"HOT-20{n}" for n in range(1, 6)]


def test_a_sites_page_has_its_verdict_and_every_plot_and_prints(page, index):
    page.goto(index.as_uri())
    page.click("#list >> text=UST-102")
    assert "This site exceeds its limits: benzene is" in page.inner_text(".verdict")
    assert {title.split(":")[0] for title in page.locator("figure h3").all_inner_texts()} == {
        *("Ranked concentrations", "The four phases", "Hazard index against TPH"),
        *("Depth profile", "Well trends"),
    }
    page.wait_for_load_state()
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 690, "height": 900})  # A4 within its margins
    assert page.evaluate("document.documentElement.scrollWidth") == 690


def test_users_text_stays_text_and_no_id_leaves_the_folder(page, tmp_path):
    ids = ["../../up", MARKUP, "O'Neil $x^$", "con", "CON"]
    rows = (
        f"{site},{MARKUP},2024-0{n}-01,groundwater,benzene,{n},ug/L,_$\\bad{{$"
        for site in ids
        for n in (1, 2)
    )
    store = tankscreen.run(
        write(tmp_path / "lab.csv", f"{HEADER},location_id", *rows),
        tmp_path / "store",
        sites=write(tmp_path / "s.csv", "site_id,name,county", f"con,{MARKUP},{MARKUP}"),
    )
    page.goto(store.report()[0].as_uri())
    assert sorted(listed(page)) == sorted(ids)
    page.select_option("#county", MARKUP)
    page.click("#list a")
    assert page.inner_text("h1") == f"con: {MARKUP}"
    files = list(tmp_path.rglob("*.html"))
    assert len({path.name.lower() for path in files}) == len(ids) + 1
    assert all(path.is_relative_to(store.out / "report") for path in files)

    store.report(pages=1, workbook=False)
    assert len(list(tmp_path.rglob("*.html"))) == 2


def test_one_site_on_request(county):
    done = cli("report", "--site", "HOT-205", "--out", county.out)
    assert [line[-5:] for line in done.stdout.splitlines()] == [".html", ".xlsx"]
    with pytest.raises(tankscreen.InputError, match="no site 'hot-205'; did you mean 'HOT-205'"):
        county.report("hot-205")
