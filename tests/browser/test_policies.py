"""Every browser test fails on a violation. These show that there is a policy to violate."""

from playwright.sync_api import expect

from tests.browser.devices import Device
from tests.servers import eventually

INJECT = """() => {
    const script = document.createElement("script");
    script.textContent = "window.injected = true";
    document.body.append(script);
    return window.injected ?? false;
}"""


def test_an_injected_script_does_not_run_in_the_app_from_the_devices_own_cache(tablet):
    responder = tablet()
    responder.go_offline()

    assert responder.page.reload().from_service_worker
    assert not responder.page.evaluate(INJECT)

    assert "script-src-elem" in str(eventually(lambda: responder.page.title() and responder.faults))
    responder.faults.clear()


def test_the_api_docs_and_the_trust_page_work_under_their_policies(device):
    reader = device(Device)
    reader.visit("/trust")
    expect(reader.page.get_by_role("heading").first).to_be_visible()

    reader.visit("/api/v1/docs#/site/get_site")
    reader.tap("Try it out")
    reader.tap("Execute")

    expect(reader.page.locator(".live-responses-table")).to_contain_text('"demo": null')
