"""`tankscreen serve`, with a real server and real schedules."""

import socket
import subprocess
from contextlib import suppress

import httpx
import psutil
import pytest

from tankscreen.pipelines.flows.settling import settled
from tankscreen.pipelines.store.layout import Store
from tests.helpers import (
    COMMAND,
    HEADER,
    Screened,
    cli,
    fingerprint,
    has_ended,
    screen,
    soil,
    wait_for,
    write,
)


def test_editing_the_toxicity_file_leads_to_a_rescreen_and_the_right_changes(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    write(tmp_path / "inbox/lab.csv", HEADER, soil("benzene", 0.005))
    table = write(tmp_path / "toxicity.csv", "substance,sf_oral,sf_inhal", "benzene,0.055,0.027")
    config = write(
        tmp_path / "serve.toml",
        *('out = "store"', 'inbox = "inbox"', 'toxicity = "toxicity.csv"', f"port = {port}"),
        *('cron = "* * * * * */30"', "check_seconds = 15", "settle_seconds = 1"),
    )
    store = Screened(tmp_path / "store")

    def runs():
        return Store(store.out).is_made() and Store(store.out).current_run_id()

    def ask(kind, field):
        login = tuple((tmp_path / "prefect-home/password").read_text().split(":"))
        url = f"http://127.0.0.1:{port}/api/{kind}/filter"
        with suppress(httpx.TransportError):
            return [e[field] for e in httpx.post(url, json={}, auth=login, trust_env=False).json()]
        return []

    service = psutil.Popen([*COMMAND, "serve", config], stderr=subprocess.DEVNULL)
    try:
        wait_for(runs)
        write(table, "substance,sf_oral,sf_inhal", "benzene,0.11,0.054")
        wait_for(lambda: any("1 new exceedance" in text for text in ask("artifacts", "data")))
        assert store.rows("SELECT site_id, analyte, change, cause FROM changes") == [
            ("a", "benzene", "new_exceedance", "toxicity")
        ]
        write(table, "substance,sf_oral", "benzene,-1")
        wait_for(lambda: "Failed" in ask("flow_runs", "state_name"))
        assert any("must be above 0" in text for text in ask("artifacts", "data"))
        assert runs() == 2
    finally:
        children = service.children(recursive=True)
        service.terminate()
        service.wait(60)
    wait_for(lambda: all(map(has_ended, children)))


def test_with_nothing_changed_nothing_is_written(tmp_path):
    lab = write(tmp_path / "lab.csv", HEADER, soil("benzene", 1))
    before = fingerprint(screen(tmp_path, lab).out)
    for inputs in ([lab], []):
        assert not screen(tmp_path, *inputs, only_if_changed=True).outcome.committed
    assert fingerprint(tmp_path / "store") == before


def test_a_file_that_is_still_growing_waits(tmp_path, monkeypatch):
    whole, growing = write(tmp_path / "a.csv", "x"), write(tmp_path / "b.csv", "x")
    monkeypatch.setattr("time.sleep", lambda _: write(growing, "x", "y"))
    assert settled([whole, growing, write(tmp_path / "c.part", "")], 60) == ([whole], [growing])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('chron = "x"', "chron"),
        ('rules = "mars"', "rules"),
        ('sites = "nowhere.csv"', "nowhere.csv does not exist"),
        ('cron = "nightly"', "cron"),
        ('timezone = "Mars/Base"', "timezone"),
    ],
)
def test_a_bad_setting_is_one_line(tmp_path, line, message):
    done = cli(
        "serve", write(tmp_path / "s.toml", 'out = "store"', 'inbox = "."', line, "port = 0")
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "s.toml" in done.stderr
    assert message in done.stderr
