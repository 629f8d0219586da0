import re
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from django.core.management import CommandError, call_command

from tests.clients import refusal, succeeded


def ids_in(pdf):
    text = "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    return sorted(set(re.findall(r"[A-Z]{5}\d{6}", re.sub(r"\s", "", text))))


def order(client, **body):
    return client.post("/tags/print-runs", json=body)


def test_the_page_and_the_command_count_on_from_each_other(admin, tmp_path):
    first = order(admin, count=2, prefix="grekb")
    call_command("tags", "print", "--count", "1", "--output", tmp_path / "more.pdf")

    assert (first.status_code, first.headers["Content-Type"]) == (201, "application/pdf")
    assert ids_in(first.content) == ["GREKB000001", "GREKB000002"]
    assert ids_in(tmp_path / "more.pdf") == ["GREKB000003"]
    assert ids_in(order(admin, count=1, prefix="DEBSF").content) == ["DEBSF000001"]
    assert len(succeeded(admin.get("/tags/print-runs"))["runs"]) == 3


def test_with_no_prefix_ever_given_one_is_drawn(admin):
    [tag] = ids_in(order(admin, count=1).content)

    assert re.fullmatch(r"XX[A-Z]{3}000001", tag)


def test_a_chosen_range_may_not_touch_a_printed_one(admin):
    order(admin, count=2, prefix="GREKB", first=500)

    assert "GREKB000500 to GREKB000501" in refusal(order(admin, count=2, first=499), 409)
    assert ids_in(order(admin, count=1, first=499).content) == ["GREKB000499"]
    assert ids_in(order(admin, count=1).content) == ["GREKB000502"]
    assert "999999" in refusal(order(admin, count=2, first=999_999), 409)


def test_orders_at_the_same_moment_never_share_an_id(server_admin):
    with ThreadPoolExecutor(6) as threads:
        pdfs = list(threads.map(lambda _: order(server_admin, count=2, prefix="ZZPAR"), range(6)))

    printed = sorted(tag for pdf in pdfs for tag in ids_in(pdf.content))
    assert printed == [f"ZZPAR{number:06}" for number in range(1, 13)]


@pytest.mark.parametrize(
    "option", [("--count", "0"), ("--count", "2001"), ("--prefix", "GR1"), ("--output", "no/t.pdf")]
)
def test_a_faulty_order_names_its_option_and_uses_no_ids(admin, option):
    with pytest.raises(CommandError, match=f"^{option[0][2:]}"):
        call_command("tags", "print", *option)

    assert succeeded(admin.get("/tags/print-runs"))["runs"] == []
