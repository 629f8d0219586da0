"""A device keeps its own language and theme."""

import pypdfium2
from playwright.sync_api import expect

from tests.browser.conftest import PASSWORD
from tests.clients import event, triaged
from tests.reports.test_documents import read


def is_french_and_dark(device):
    root = device.page.locator("html")
    expect(root).to_have_attribute("lang", "fr")
    expect(root).to_have_css("color-scheme", "dark")


def test_a_german_browser_starts_in_german_and_keeps_what_is_chosen_instead(
    device, live_incident, server_admin
):
    live_incident.store(triaged("red"), event("measured", temperature=36.8))
    account = server_admin.add_account("mec", "Einsatzleitung", PASSWORD)
    officer = device(locale="de-AT")
    officer.visit(f"/respond/{live_incident.id}/victims/A1/vitals")
    officer.fill("Benutzername", account["username"])
    officer.fill("Passwort", "nicht das Passwort")
    officer.tap("Anmelden")
    officer.sees("Benutzername oder Passwort ist falsch.")
    officer.fill("Passwort", PASSWORD)
    officer.tap("Anmelden")
    expect(officer.region("Werte")).to_contain_text("36,8 °C")
    officer.tap("Sichtung")
    officer.tap("Geführt sichten")
    officer.sees("Kann die Person gehen?")

    officer.tap(officer.status)
    officer.tap("Français")
    officer.tap("Sombre")
    is_french_and_dark(officer)
    officer.has_the_app()
    officer.context.set_offline(True)
    officer.visit(f"/respond/{live_incident.id}/victims/A1")
    officer.sees("La victime peut-elle marcher")
    is_french_and_dark(officer)

    officer.go_online()
    officer.visit(f"/command/{live_incident.id}/victims/A1")
    sheet = officer.download("Imprimer la fiche de transmission")
    assert "Transmission ATMIST" in read(pypdfium2.PdfDocument(sheet))

    officer.tap(officer.status)
    officer.tap("Se déconnecter")
    officer.sees("Avec un compte")
    officer.page.reload()
    officer.sees("Avec un compte")
    is_french_and_dark(officer)
