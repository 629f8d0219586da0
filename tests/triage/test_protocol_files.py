"""A medical director's own protocol."""

import pytest
from django.core.management import CommandError, call_command

from tests.clients import refusal, succeeded
from tests.triage.test_protocols import NAMES, assessed
from triage.guided import library


def own(*changes, like="start", name="county"):
    """A built-in file under another name, with each (old, new) replaced once."""
    protocol, text, _ = library.built_in()[like]
    renamed = [(f'"{like}"', f'"{name}"'), (f'"{protocol.title}"', f'"{name.title()}"')]
    for old, new in [*renamed, *changes]:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def upload(client, content, path="/protocols"):
    return client.post(path, files={"file": content.encode() if type(content) is str else content})


def listed(client):
    return [(p["name"], p["version"]) for p in succeeded(client.get("/protocols"))["protocols"]]


def test_a_new_version_takes_over_and_the_old_one_still_explains_its_triages(admin):
    second = own(("version = 1", "version = 2"), ("resp_rate > 30", "resp_rate>=30"))
    findings = {"walking": False, "resp_rate": 30, "pulse_present": True, "obeys": True}

    assert succeeded(upload(admin, own()), 201)["added_by"] == "admin"
    added = succeeded(upload(admin, second), 201)

    assert added["questions"]["rate"]["ask"] == "resp_rate >= 30"
    assert listed(admin)[len(NAMES) :] == [("county", 2)]
    assert succeeded(assessed(admin, "county", findings)) == {"category": "red", "version": 2}
    assert succeeded(assessed(admin, "county", findings, version=1))["category"] == "yellow"
    assert admin.get("/protocols/county/file").text == second
    assert "version = 3" in refusal(upload(admin, second), 409)


def test_a_removed_protocol_is_not_offered_and_still_explains_its_triages(admin, monkeypatch):
    monkeypatch.setattr(library, "MOST_ADDED", 1)
    succeeded(upload(admin, own()), 201)

    succeeded(admin.delete("/protocols/county/file"))

    assert len(listed(admin)) == len(NAMES)
    assert "county" in refusal(assessed(admin, "county", {}), 404)
    assert succeeded(assessed(admin, "county", {"walking": True}, version=1))["category"] == "green"
    assert "version = 2" in refusal(upload(admin, own()), 409)
    assert "built in" in refusal(admin.delete("/protocols/start/file"), 409)
    succeeded(upload(admin, own(name="city")), 201)
    assert "Removed city" in call_command("protocol", "remove", "city")
    succeeded(upload(admin, own(("version = 1", "version = 2"))), 201)
    assert listed(admin)[len(NAMES) :] == [("county", 2)]


@pytest.mark.parametrize("name", NAMES)
def test_each_built_in_file_serves_as_a_starting_point_and_checking_adds_nothing(admin, name):
    download = admin.get(f"/protocols/{name}/file").content

    assert "is built in" in refusal(upload(admin, download, "/protocols/check"), 409)
    assert succeeded(upload(admin, own(like=name), "/protocols/check"))["name"] == "county"
    assert len(listed(admin)) == len(NAMES)


def in_sort(old, new):
    return own((old, new), like="sort")


FAULTS = {
    'questions.commands.ask: there is no finding "obays". Did': own(('"obeys"', '"obays"')),
    "questions.commands.ask: obeys is yes or no": own(('"obeys"', '"obeys > 1"')),
    "questions.commands.ask: gcs is a number": own(('"obeys"', '"gcs"')),
    "questions.rate.ask: cannot read": own(("resp_rate > 30", "resp_rate > 30 and obeys")),
    "questions.rate.ask: resp_rate lies between": own(("resp_rate > 30", "resp_rate > 300")),
    "questions.rate: text.en must say 25, as ask does": own(("rate > 30", "rate > 25")),
    "questions.commands.yes: a dead end: it is missing": own(('yes = "yellow"', "")),
    'questions.breathing.yes: a dead end: "rat"': own(('yes = "rate"', 'yes = "rat"')),
    'questions.walking.yes: a dead end: "white"': own(('"green"', '"white"')),
    "questions.rate: a loop: rate -> perfusion -> commands -> rate": own(('"yellow"', '"rate"')),
    "questions.airway: it cannot be reached": own(('no = "airway"', 'no = "red"')),
    'first: there is no step "walk"': own(('first = "walking"', 'first = "walk"')),
    "questions.commands.text: the words are needed": own(('"obeys"', '"not obeys"')),
    "questions.rate.text.fr: it is missing": own(("text.fr", "# text.fr")),
    "questions.Rate: must be a letter": own(("questions.rate", "questions.Rate")),
    "line 14: this key or step is given twice": own(('ask = "walking"', 'yes = "red"')),
    "line 17: this key or step is given twice": own(("questions.breathing", "questions.walking")),
    "line 14: these are a word processor's quotes": own(('"green"', "“green”")),
    "name: must be a letter": own(name="../x"),
    "version: must be a whole number": own(("version = 1", "version = 1.1")),
    "colour: there is no such key": own(("version = 1", "version = 1\ncolour = 1")),
    "scores.total: a dead end": in_sort('{ at_least = 0, then = "silver" },', ""),
    "scores.total: a total of 13 cannot be reached": in_sort("at_least = 12", "at_least = 13"),
    "scores.total.parts[1].bands: at_least = 10 is given twice": in_sort("= 30", "= 10"),
    "scores.total.parts[3]: the lowest band": in_sort("{ at_least = 3, points = 0 },", ""),
    "scores.total.parts[3].finding: obeys is yes or no": in_sort('"gcs"', '"obeys"'),
    "line 1: this is not TOML": '{"name": "county"}',
    "line 1: it is longer than": "a." * 1000,
    "line 33: this is not UTF-8": own().encode("cp1252"),
    "The file has too many brackets": "a = " + "[\n" * 5000,
    "The file is empty": "\n",
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_faulty_file_is_refused_with_the_place_and_cause(admin, cause):
    message = refusal(upload(admin, FAULTS[cause]), 400)

    assert message.startswith(cause)
    assert "\n" not in message
    assert len(listed(admin)) == len(NAMES)


def test_a_file_that_is_too_large_or_one_too_many_or_easily_mistaken_is_refused(admin, monkeypatch):
    assert "64 KiB" in refusal(upload(admin, own() + "#\n" * 40_000), 413)
    assert refusal(upload(admin, own(('"County"', '"Start"'))), 409).startswith("title:")
    monkeypatch.setattr(library, "MOST_ADDED", 0)
    assert "its most" in refusal(upload(admin, own()), 409)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_file_saved_on_windows_reads_the_same(admin, encoding):
    succeeded(upload(admin, own().replace("\n", "\r\n").encode(encoding)), 201)

    assert admin.get("/protocols/county/file").text == own()


def test_the_command_exports_checks_and_adds(db, tmp_path):
    file = tmp_path / "county.toml"

    call_command("protocol", "export", "start", file)
    with pytest.raises(CommandError, match="is built in"):
        call_command("protocol", "add", file)
    file.write_text(own(), encoding="utf-8")
    with pytest.raises(CommandError, match="File exists"):
        call_command("protocol", "export", "start", file)

    assert "can be added" in call_command("protocol", "check", file)
    assert "county" not in call_command("protocol", "list")
    call_command("protocol", "add", file)
    assert "county (County, version 1)" in call_command("protocol", "list")
