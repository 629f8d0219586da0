import uuid
from io import BytesIO

import pytest
from PIL import ExifTags, Image

from tests.clients import event, refusal, succeeded
from triage import pictures

RED, BLUE = (220, 0, 0), (0, 0, 220)
T = Image.Transpose
# What a camera stores, for each EXIF orientation, of a picture that is upright.
AS_STORED = {
    1: None,
    2: T.FLIP_LEFT_RIGHT,
    3: T.ROTATE_180,
    4: T.FLIP_TOP_BOTTOM,
    5: T.TRANSPOSE,
    6: T.ROTATE_90,
    7: T.TRANSVERSE,
    8: T.ROTATE_270,
}


def encoded(image, format="JPEG", **options):
    file = BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def photo(orientation=1, size=(600, 400)):
    """Blue, with a red corner at the top left."""
    image = Image.new("RGB", size, BLUE)
    image.paste(RED, (0, 0, size[0] // 3, size[1] // 3))
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (52.0, 16.0, 23.0)}
    if (turn := AS_STORED[orientation]) is not None:
        image = image.transpose(turn)
    return encoded(image, exif=exif, comment="secret", xmp=b"<secret/>")


def fetch(client, path):
    response = client.get(path, headers={"Accept": "image/*"})
    assert (response.status_code, response.headers["Content-Type"]) == (200, "image/jpeg")
    return response.content


@pytest.mark.parametrize("orientation", AS_STORED)
def test_a_photo_comes_back_upright_and_without_metadata(admin, incident, orientation):
    id = succeeded(incident.upload(photo(orientation)), 201)["id"]

    for path, size in ((f"/images/{id}", (600, 400)), (f"/images/{id}/thumbnail", (320, 213))):
        content = fetch(admin, path)
        image = Image.open(BytesIO(content))
        assert image.size == size
        assert image.getpixel((20, 20)) == pytest.approx(RED, abs=8)
        assert b"secret" not in content
        assert b"Exif" not in content
    assert incident.victim()["images"] == [id]


@pytest.mark.parametrize(
    ("mode", "format"),
    [("RGBA", "PNG"), ("P", "PNG"), ("1", "PNG"), ("CMYK", "JPEG"), ("RGB", "WEBP")],
)
def test_other_kinds_of_picture_become_jpeg_of_a_bounded_size(admin, incident, mode, format):
    id = succeeded(incident.upload(encoded(Image.new(mode, (3000, 1500)), format)), 201)["id"]

    assert Image.open(BytesIO(fetch(admin, f"/images/{id}"))).size == (2048, 1024)


def test_a_cut_upload_and_five_retries_make_one_photo(incident):
    id, whole = str(uuid.uuid4()), photo()

    assert "file" in refusal(incident.upload(whole[: len(whole) // 2], id=id), 400)
    assert incident.journal() == []
    for status in (201, *[200] * 4):
        assert succeeded(incident.upload(whole, id=id), status) == {"id": id}

    assert [victim["images"] for victim in incident.victims()] == [[id]]


def test_an_id_cannot_be_used_for_another_picture_victim_or_incident(admin, incident):
    id, other = succeeded(incident.upload(photo()), 201)["id"], admin.open_incident()

    assert "id" in refusal(incident.upload(photo(), "B2", id=id), 409)
    assert "id" in refusal(incident.upload(photo(size=(60, 90)), id=id), 409)
    assert "id" in refusal(other.upload(photo(), id=id), 409)
    assert other.journal() == []


def test_a_retracted_photo_leaves_the_victim(incident):
    id = succeeded(incident.upload(photo()), 201)["id"]

    incident.store(event("retracted", event=id))

    assert incident.victim()["images"] == []


@pytest.mark.parametrize(
    ("content", "status", "cause"),
    [
        (lambda: b"", 400, "not a whole"),
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", 400, "not a whole"),
        (lambda: encoded(Image.new("1", (9000, 8000)), "PNG"), 400, "64 megapixels"),
        (lambda: bytes(pictures.MAX_BYTES + 1), 413, "25 MiB"),
    ],
)
def test_what_is_no_usable_picture_is_refused_with_the_cause(incident, content, status, cause):
    assert cause in refusal(incident.upload(content()), status)


def test_a_request_with_no_file_is_refused(admin, incident):
    path = f"{incident.path}/victims/A1/images"

    assert "file" in refusal(admin.post(path, files={"other": b"x"}), 400)
    assert "application/json" in refusal(admin.post(path, json={}), 415)
    assert "id" in refusal(incident.upload(photo(), id="7"), 400)
