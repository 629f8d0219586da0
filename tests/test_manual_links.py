"""What the README and docs/ point to is there: pages, headings, commands and their options."""

import re

from django.core.management import get_commands

from tests.needs import ROOT
from tests.releases.interface import commands

PAGES = {
    page: page.read_text(encoding="utf-8")
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md")))
}
FENCED = re.compile(r"^```.*?^```", re.M | re.S)
# An indented line may follow a list's marker, so this takes in some prose. That does no harm.
CODE = re.compile(r"^```.*?^```|^ {4}[^\n]*|`[^`]+`", re.M | re.S)
CALL = re.compile(r"(?:^[\s`$]*|[$]\(|; |=\S+ |exec \w+ )larrey ([a-z][^\n#|>;)`]*)", re.M)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", PAGES[page]), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def links(page):
    for link in re.findall(r"]\(([^):\s]+)\)", PAGES[page]):
        path, _, anchor = link.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def calls(page):
    for code in CODE.findall(PAGES[page].replace("\\\n", " ")):
        yield from (call.split() for call in CALL.findall(code))


def is_possible(words, known):
    command, *rest = words
    if command not in known:
        return command in get_commands()
    if rest and any(name.startswith(f"{command} ") for name in known):
        command = f"{command} {rest[0]}"
    options = {word.strip("[]") for word in rest if re.match(r"\[?--", word)}
    return command in known and options <= set(known[command]["options"])


def test_each_link_leads_to_a_file_and_to_one_heading():
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchors(target).count(anchor) != 1)
    ]

    assert broken == []


def test_the_readme_or_the_index_leads_to_each_page():
    tables = (ROOT / "README.md", ROOT / "docs/reference/README.md")

    assert set(PAGES) - {target for page in tables for target, _ in links(page)} == set()


def test_each_command_and_option_exists():
    known = commands()
    named = [(page.name, words) for page in PAGES for words in calls(page)]

    assert [(page, words) for page, words in named if not is_possible(words, known)] == []
    assert len(named) > 50


def test_each_option_that_stands_alone_belongs_to_some_command():
    known = {option for command in commands().values() for option in command["options"]}
    named = {option for text in PAGES.values() for option in re.findall(r"`(--[a-z-]+)", text)}

    assert named - known <= {"--cacert"}  # curl's


def test_each_page_that_the_code_names_exists():
    folders = [ROOT / "deploy", *(file.parent for file in ROOT.glob("*/__init__.py"))]
    named = {
        path.decode()
        for folder in folders
        for file in folder.rglob("*")
        if file.suffix in {".py", ".toml", ".yaml", ".yml", ".cfg", ".conf", ".service"}
        for path in re.findall(rb"docs/[\w/-]+\.md", file.read_bytes())
    }

    assert {path for path in named if ROOT / path not in PAGES} == set()
    assert len(named) > 5
