from collections import Counter

import pypdfium2
import pytest
import zxingcpp
from PIL import ImageOps

from reports import words
from tags.sheet import render
from triage.tag_ids import check_character

IDS = [f"GREKB{serial:06}" for serial in range(1, 7)]
CODES_PER_TAG = 4


def pages(tag_ids, **options):
    return list(pypdfium2.PdfDocument(render(tag_ids, **options)))


def picture(page, dpi=200):
    return page.render(scale=dpi / 72, grayscale=True).to_pil().convert("L")


def scan(image):
    return zxingcpp.read_barcodes(image, formats=zxingcpp.BarcodeFormat.QRCode)


def scanned(image):
    return Counter(code.text for code in scan(image))


def text_of(page):
    return " ".join(page.get_textpage().get_text_range().split())


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_every_code_on_every_page_scans_as_exactly_its_id(paper):
    assert [scanned(picture(page)) for page in pages(IDS, paper=paper)] == [
        dict.fromkeys(IDS[:4], CODES_PER_TAG),
        dict.fromkeys(IDS[4:], CODES_PER_TAG),
    ]


def test_a_tag_cut_from_the_page_holds_only_its_own_codes():
    image = picture(pages(IDS)[0])
    width, height = image.width // 2, image.height // 2
    corners = [(0, 0), (width, 0), (0, height), (width, height)]
    assert [scanned(image.crop((x, y, x + width, y + height))) for x, y in corners] == [
        {tag: CODES_PER_TAG} for tag in IDS[:4]
    ]


def test_the_large_code_survives_a_stain():
    image = picture(pages(IDS[:1])[0])
    large = min(scan(image), key=lambda code: code.position.top_left.y).position
    side = large.bottom_right.x - large.top_left.x
    x, y = large.bottom_right.x, large.bottom_right.y
    image.paste(0, (x - side // 3, y - side // 3, x - side // 12, y - side // 12))
    assert scanned(image) == {IDS[0]: CODES_PER_TAG}
    assert {code.ec_level for code in scan(image)} == {"Q"}


def test_the_tag_and_each_stub_show_the_id_with_its_check_character():
    text = text_of(pages(["GREKB012345"])[0]).replace(" ", "")
    assert text.count(f"GREKB012345{check_character('GREKB012345')}") == CODES_PER_TAG


@pytest.mark.parametrize(
    ("language", "stub"), [("en", "Hospital"), ("de", "Klinik"), ("fr", "Hôpital")]
)
def test_a_tag_works_as_paper_alone_in_the_words_of_the_reports(language, stub):
    text = text_of(pages(IDS[:1], language=language)[0])
    categories = ["Immediate", "Urgent", "Minor", "Expectant", "Not breathing", "Dead"]
    assert " ".join(words.translate(word, language) for word in categories) in text
    for word in "GREKB 000 001", words.translate("Notes", language), stub:
        assert word in text


@pytest.mark.parametrize(("paper", "size_mm"), [("a4", (210, 297)), ("letter", (216, 279))])
def test_nothing_is_printed_where_a_printer_cannot_reach(paper, size_mm):
    image = picture(pages(IDS, paper=paper, language="fr")[0], dpi=254)  # 10 pixels to the mm.
    assert (round(image.width / 10), round(image.height / 10)) == size_mm
    left, top, right, bottom = ImageOps.invert(image).getbbox()
    assert min(left, top, image.width - right, image.height - bottom) >= 64


def test_other_ids_are_printed_in_their_stored_form():
    (page,) = pages(["220907211500005e0053af", "ab-1 2"])
    assert scanned(picture(page, dpi=300)) == {
        "220907211500005E0053AF": CODES_PER_TAG,
        "AB-12": CODES_PER_TAG,
    }


@pytest.mark.parametrize(
    ("tag_ids", "cause"),
    [
        ([], "at least one"),
        (["GREKB000001", "grekb 000001"], "repeated"),
        (["A" * 25], "at most 24"),
        (["GR/EKB"], "letters, digits and hyphens"),
    ],
)
def test_ids_that_would_not_make_sound_tags_are_refused(tag_ids, cause):
    with pytest.raises(ValueError, match=cause):
        render(tag_ids)
