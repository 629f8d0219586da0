import io
import json
import os
import pty
import subprocess
import tty

import pypdfium2
import pytest
from django.core.management import CommandError, call_command

from tags.models import Wearable
from tags.provisioning import usb
from tests.tag_firmware.micropython import ENVIRONMENT, MICROPYTHON
from tests.tags.test_sheet import picture, scanned, text_of
from triage.tag_ids import check_character

pytestmark = pytest.mark.django_db

MAC = "00005E0053AF"


@pytest.fixture
def provision(tmp_path):
    def run(*options):
        said = io.StringIO()
        call_command("tags", "provision", "--output", tmp_path, *options, stdout=said)
        return said.getvalue()

    return run


@pytest.fixture
def board(tmp_path):
    """The port of a real MicroPython, and the folder that is its flash."""
    flash = tmp_path / "flash"
    flash.mkdir()
    near, far = pty.openpty()
    tty.setraw(far)
    with subprocess.Popen(
        [MICROPYTHON], stdin=near, stdout=near, stderr=near, cwd=flash, env=ENVIRONMENT
    ) as process:
        yield os.ttyname(far), flash
        process.kill()
    os.close(near)
    os.close(far)


@pytest.fixture
def mock_board(monkeypatch):
    def plug_in(tag=None, install=lambda port, bundle: None):
        monkeypatch.setattr(usb, "describe", lambda port: usb.Description(MAC, tag))
        monkeypatch.setattr(usb, "install", install)
        monkeypatch.setattr(usb, "restart", lambda port: None)

    return plug_in


def identity_in(folder):
    return json.loads((folder / "identity.json").read_text())


def test_mpremote_makes_a_board_a_tag_and_clears_what_it_was_before(provision, board, tmp_path):
    port, flash = board
    (flash / "identity.json").write_text('{"id": "XXOLD000001"}')
    (flash / "tag-1-use.a").touch()

    said = provision("--port", port, "--dynamic", "--company-id", "0x1234")

    tag = Wearable.objects.get()
    assert identity_in(flash) == {
        "id": MAC,
        "number": tag.number,
        "key": tag.key,
        "dynamic": True,
        "company_id": 0x1234,
    }
    assert {path.name for path in flash.iterdir()} - {"restarted"} == {
        "identity.json",
        "main.py",
        "tag_firmware",
    }
    assert tag.key not in said
    assert {path.name for path in tmp_path.iterdir()} == {"flash", f"{MAC}.pdf"}


def test_a_copy_that_the_board_has_spoilt_leaves_no_tag(provision, board, monkeypatch):
    port, flash = board
    monkeypatch.setattr(usb, "_HASH", "\nopen('main.py', 'w').close()" + usb._HASH)
    with pytest.raises(CommandError, match="differ from those that were sent"):
        provision("--port", port)
    assert not Wearable.objects.exists()
    assert not (flash / "identity.json").exists()


def test_a_static_id_follows_the_printed_ones_and_its_label_scans(provision, tmp_path):
    call_command("tags", "print", "--count", "2", "--prefix", "GREKB", "-o", tmp_path / "a.pdf")
    said = provision("--bundle-only")

    tag = "GREKB000003"
    [page] = pypdfium2.PdfDocument(tmp_path / f"{tag}.pdf")
    assert scanned(picture(page)) == {f"LRYT:{tag}": 1}
    assert text_of(page).replace(" ", "") == tag + check_character(tag)
    folder = tmp_path / f"{tag}-firmware"
    assert identity_in(folder)["key"] == Wearable.objects.get(id=tag).key
    assert identity_in(folder)["key"] not in said
    assert [path.stat().st_mode & 0o077 for path in (folder, folder / "identity.json")] == [0, 0]


def test_a_new_key_keeps_the_id_and_is_not_given_if_it_cannot_be_written(provision, tmp_path):
    provision("--bundle-only", "--mac", "00:00:5e:00:53:af")
    folder = tmp_path / f"{MAC}-firmware"
    old = identity_in(folder)
    with pytest.raises(CommandError, match=r"^output: cannot write .*exists"):
        provision("--bundle-only", "--rekey", MAC)
    assert Wearable.objects.get().key == identity_in(folder)["key"] == old["key"]

    folder.rename(tmp_path / "old")
    provision("--bundle-only", "--rekey", MAC.lower())
    assert Wearable.objects.get(id=MAC).key == identity_in(folder)["key"] != old["key"]


def test_with_no_board_nothing_is_made(provision, tmp_path):
    with pytest.raises(CommandError, match=r"^port: .*failed to access"):
        provision("--port", tmp_path / "absent")
    assert not Wearable.objects.exists()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("complaint", "message"),
    [
        ("mpremote: no device found", "no board is on USB"),
        ("TransportError: could not enter raw repl", "Is MicroPython on it"),
        (f"could not exec: b'{'ab' * 16}'", "could not exec: b'…'$"),
    ],
)
def test_mpremotes_complaints_are_explained_without_the_key(
    provision, monkeypatch, complaint, message
):
    failed = subprocess.CompletedProcess([], 1, "", complaint)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: failed)
    with pytest.raises(CommandError, match=message):
        provision()


@pytest.mark.parametrize(
    ("cause", "raised"),
    [(usb.BoardError("unplugged"), CommandError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_copy_that_is_cut_short_leaves_no_tag(provision, mock_board, tmp_path, cause, raised):
    def install(port, bundle):
        raise cause

    mock_board(install=install)
    with pytest.raises(raised, match="No tag was made"):
        provision()
    assert not Wearable.objects.exists()
    assert not list(tmp_path.iterdir())


def test_a_board_that_is_a_tag_is_not_made_another(provision, mock_board):
    provision("--bundle-only", "--prefix", "GREKB")
    provision("--bundle-only", "--mac", "00:00:5e:00:53:00")
    mock_board(tag="GREKB000001")
    with pytest.raises(CommandError, match="Use --rekey GREKB000001"):
        provision()
    assert "GREKB000001" in provision("--rekey", "GREKB000001")

    mock_board()
    with pytest.raises(CommandError, match="another board"):
        provision("--rekey", "00005E005300")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--prefix", "G"], "^prefix"),
        (["--dynamic"], "^mac"),
        (["--mac", "zz"], "^mac"),
        (["--rekey", "GREKB000009"], "^rekey: there is no tag"),
        (["--rekey", "../x"], "^rekey"),
        (["--company-id", "65536"], "^company_id"),
        (["--prefix", "GREKB", "--dynamic"], "^choose one"),
    ],
)
def test_a_faulty_order_names_its_cause(provision, options, message):
    with pytest.raises(CommandError, match=message):
        provision("--bundle-only", *options)
    assert not Wearable.objects.exists()
