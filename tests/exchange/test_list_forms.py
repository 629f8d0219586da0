"""However a list was saved, it gives what a clean one does, or a message that names the cause."""

import io
import zipfile
from datetime import date

import pytest
from openpyxl import Workbook

from tests.clients import refusal
from tests.exchange.lists import causes, fields, imported, upload, workbook

HEADER = "Tag,Category,First name,Surname,Sex,Age,Latitude,Longitude"
CLEAN = f"{HEADER}\nA1,red,Jörg,Müller,male,34,52.27,10.5\nA2,green,Zoé,Lefèvre,female,0.5,,\n"
EXPECTED = [
    ("A1", "red", "Jörg", "Müller", "male", 34, 52.27, 10.5),
    ("A2", "green", "Zoé", "Lefèvre", "female", 0.5, None, None),
]
CELLS = [line.split(",") for line in CLEAN.splitlines()]
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def headed(header):
    return CLEAN.replace(HEADER, header)


FORMS = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in (
            "utf-8-sig",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "cp1252",
            "cp850",
            "mac_roman",
        )
    },
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": SEMICOLONS,
    "tabs in UTF-16": SEMICOLONS.replace(";", "\t").encode("utf-16"),
    "a declared separator": f"sep=;\n{SEMICOLONS}",
    "a title": f"Bus crash, B4, victims;;\nName;Dr Roth\n\n{SEMICOLONS}",
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "spaces and quotes": "\n".join(", ".join(f'"{c} "' for c in row) for row in CELLS),
    "a repeated header": CLEAN.replace("\nA2", f"\n{HEADER}\nA2"),
    "capitals": headed(HEADER.upper()),
    "Name beside Surname": headed("tag_id,CATEGORY,Name,Surname,Gender,Age (years),lat,lng"),
    "Name beside First name": headed("Tag ID,Priority,First Name,Name,Sex,Age,Lat,Long"),
    "German": headed("Tag,Sichtungskategorie,Vorname,Name,Geschlecht,Alter,Breite,Länge"),
    "Nachname": headed("ID,SK,Vorname,Nachname,Geschlecht,Alter,Breite,Laenge"),
    "French": headed("Identifiant,Catégorie,Prénom,Nom,Sexe,Âge,Latitude,Longitude"),
    "typed loosely": f"{HEADER}\na 1,SK I (rot),Jörg,Müller,M,ca. 34,52.27°,10.5\n"
    '="A2",III,Zoé,Lefèvre,w,6 Monate,-,n/a',
    "a workbook": workbook(*CELLS),
    "a workbook with a cover, a title and numbers": workbook(
        ["Bus crash"], [], CELLS[0], *EXPECTED, Cover=[["Name", "Dr Roth"]]
    ),
}


def people(incident):
    return fields(incident, "id", "category", "name", "surname", "sex", "age", "lat", "lon")


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_what_the_clean_file_gives(incident, form):
    report = imported(incident, FORMS[form])

    assert (report["imported"], report["problems"], report["remarks"]) == (2, [], [])
    assert people(incident) == EXPECTED


@pytest.mark.parametrize(
    ("surname", "code_page"),
    [
        ("Παπαδόπουλος", "windows-1253"),
        ("Кузнецова", "windows-1251"),
        ("やまだ 太郎", "cp932"),
        ("Dvořák", "windows-1250"),
        ("Çağla", "windows-1254"),
        ("O’Brien – 36\xa0°C", "windows-1252"),
        ("Wałęsa-Żółć", "windows-1250"),
    ],
)
def test_a_code_page_is_guessed_named_and_correctable(incident, surname, code_page):
    content = f"Tag;Surname\nA1;{surname}\n".encode(code_page)

    assert imported(incident, content, preview=True)["code_page"] == code_page
    other = imported(incident, content, preview=True, code_page="ibm850")
    assert other["columns"][1]["samples"] == [surname.encode(code_page).decode("cp850")]


def test_categories_are_read_in_every_agency_s_words(incident):
    spellings = {
        "red": ["Red", "rot", "P1", "T1", "SK I", "Immediate", "Critical", "UA", "1", "P1 red"],
        "yellow": ["gelb", "P2", "SK II", "Delayed", "Urgence relative"],
        "green": ["GRÜN", "gruen", "T3", "SK III", "Minor"],
        "blue": ["SK IV", "Expectant"],
        "black": ["Deceased", "tot", "Décédé"],
        "white": ["", "?", "not triaged"],
    }
    pairs = [(word, category) for category, words in spellings.items() for word in words]

    imported(incident, "Tag,Category\n" + "\n".join(f"A{n:02},{p[0]}" for n, p in enumerate(pairs)))

    assert fields(incident, "category") == [(category,) for _, category in pairs]


def test_each_row_that_is_not_taken_is_named_with_its_cause(incident):
    rows = {
        "A1,red,,1990-04-03": None,
        "A2,red,,03/04/1990": "Date of birth: “03/04/1990” is ambiguous",
        "2.2E+21,red": "the spreadsheet has turned into a number",
        "A4,purple": "“purple” is not clearly one of",
        "A5,red/green": "is not clearly one of",
        "A6,red,old": "Age: “old” is not an age",
        "A7,red,200": "age: Input should be less than or equal to 130",
        "A8,red,3,5,": "is not a date",
        "A9,red,3,,5": "more cells than the header",
        "Total,9": "a row of totals",
        "Printed by the control room": "looks like a remark",
    }

    report = imported(incident, "\n".join(["Tag,Category,Age,Date of birth", *rows]))

    found = causes(report["problems"])
    assert (report["imported"], len(found)) == (1, len(rows) - 1)
    for number, cause in enumerate(rows.values(), 2):
        assert cause is None or cause in found[number]


def test_the_order_of_dates_is_given_or_shown_by_the_column(admin):
    year = date.today().year - 1  # noqa: DTZ011
    listed = f"Tag,DOB\nA1,01/12/{year}\n"

    def age(content, **options):
        imported(incident := admin.open_incident(), content, **options)
        return incident.victim()["age"]

    assert age(listed, dates="day_first") == age(f"Tag,DOB\nA1,{year}-12-01")
    assert age(f"Tag,DOB\nA1,1. März {year}") == age(f'Tag,DOB\nA1,"Mar 1, {year}"')
    assert age(f"{listed}A2,04/25/1990") == age(workbook(["Tag", "DOB"], ["A1", date(year, 1, 12)]))


def test_a_time_may_spell_its_month(incident):
    imported(incident, "Tag;Found at\nA1;21 May 2020 14:30\nA2;Mai 21, 2020, 14:30:00", tz="UTC")

    assert fields(incident, "found_at") == [("2020-05-21T14:30:00Z",)] * 2


def test_a_character_that_a_workbook_escapes_in_two_halves_is_one_again(incident):
    rows = [["Tag", "Surname"], ["A1", "_xD842__xDFB7_田"], ["A2", "Half _xD842_"]]

    imported(incident, workbook(*rows))

    assert fields(incident, "surname") == [("𠮷田",), ("Half \ufffd",)]


def test_a_workbook_s_numbers_are_read_as_shown_unless_digits_are_lost(incident):
    book = Workbook()
    sheet = book.active
    for row in (["Tag", "SpO2", "Category"], [123, 0.95, "red"], [124], [2.20907211500005e21]):
        sheet.append(row)
    sheet["A2"].number_format, sheet["B2"].number_format = "000000", "0%"
    sheet.merge_cells("C2:C3")
    book.save(file := io.BytesIO())

    report = imported(incident, file.getvalue())

    assert incident.victim("000123")["vitals"]["spo2"] == 95
    assert fields(incident, "category") == [("red",), ("red",)]
    assert "digits are lost" in causes(report["problems"])[4]


def altered(change, part="xl/worksheets/sheet2.xml"):
    source = zipfile.ZipFile(io.BytesIO(workbook(*CELLS)))
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)) if name == part else source.read(name))
    return file.getvalue()


def with_rows(rows):
    return altered(lambda xml: xml.replace(b"</sheetData>", rows.encode() + b"</sheetData>"))


ENTITIES = b'<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'
REFUSED = {
    "empty": (lambda: b"", 400, "empty"),
    "oversized": (lambda: b"A1,red\n" * 2_500_000, 413, "larger than 16 MiB"),
    "too many rows": (lambda: "Tag\n" + "A1\n" * 21_000, 413, "more than 20,000 rows"),
    "too many columns": (lambda: "Tag" + ",x" * 300, 413, "more than 200 columns"),
    "a zip bomb": (lambda: altered(lambda xml: xml + b" " * 2**24), 413, "once unpacked"),
    "a row far down": (lambda: with_rows('<row r="4000000000"/>'), 413, "reaches too far"),
    "cells far out": (
        lambda: with_rows("".join(f'<row r="{n}"><c r="XFD{n}"/></row>' for n in range(9, 9000))),
        413,
        "reaches too far",
    ),
    "entities in a workbook": (lambda: altered(lambda xml: ENTITIES + xml), 400, "entities"),
    "entities in XML": (lambda: ENTITIES + b"<TEPMessage>&b;</TEPMessage>", 400, "entit"),
    "a cut workbook": (lambda: workbook(*CELLS)[:2000], 400, "damaged"),
    "an old workbook": (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1", 400, "old XLS"),
    "a picture": (lambda: b"\x89PNG\r\n", 400, "not CSV, XLSX or EDXL-TEP"),
    "an open quotation": (lambda: 'Tag,Name\nA1,"Big Joe\nA2,Ann\n', 400, "row 2 has a quotation"),
    "two encodings": (lambda: CLEAN.encode() + b"A3,red,J\xf6rg", 400, "line 4 is not UTF-8"),
    "no header": (lambda: "A1,red\nA2,green\n", 400, "no header"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(incident, kind):
    make, status, cause = REFUSED[kind]

    assert cause in refusal(upload(incident.client, incident.path, make()), status)
    assert incident.victims() == []
