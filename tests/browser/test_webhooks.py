from playwright.sync_api import expect

from tests.browser.test_accessibility import barriers
from tests.clients import triaged
from tests.webhooks import Receiver


def test_a_webhook_is_added_fails_is_mended_paused_and_removed(dashboard, live_incident):
    admin = dashboard("admin")
    admin.visit("/webhooks")
    card = admin.region("St Anne")
    with Receiver() as receiver:
        receiver.answers = [503] * 99
        admin.tap("Add a webhook")
        admin.fill("Name", "St Anne")
        admin.fill("Address", receiver.url)
        admin.field("Incident").select_option(live_incident.id)
        admin.sees("anyone on the way can read")
        admin.tap("Add")
        expect(admin.dialog).to_contain_text("whsec_")
        admin.tap("Done")
        expect(card).to_contain_text("It answered 503.")
        assert barriers(admin, ["failing"]) == ""
        admin.tap("Retry now")

        admin.tap("Pause")
        expect(card).to_contain_text("Paused")
        admin.tap("New secret")
        admin.tap("New secret", admin.dialog)
        receiver.trust(admin.dialog.locator("code").inner_text())
        admin.tap("Done")
        live_incident.store(triaged("red"))
        receiver.answers = []
        admin.tap("Resume")
        expect(card).to_contain_text("Up to date")
        assert receiver.about("'red'")[-1].is_signed

        admin.confirm("Remove")
        admin.sees("A webhook sends each change")
