import shutil
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Annotated, NamedTuple, Self

from django.db import transaction
from pydantic import AfterValidator, model_validator

from tag_firmware.frames import TEST_COMPANY_ID
from tags.models import Wearable
from tags.provisioning import bundle, label, usb
from tags.wearable import actions as register
from tags.wearable.shapes import NewWearable
from triage.tag_ids import normalise
from webapi.errors import Conflict, NotFound
from webapi.shapes import within


class Order(NewWearable):
    dynamic: bool = False
    rekey: Annotated[str, AfterValidator(normalise)] | None = None
    company_id: Annotated[int, within(0, 0xFFFF)] = TEST_COMPANY_ID

    @model_validator(mode="after")
    def _has_one_source_of_id(self) -> Self:
        if sum(map(bool, [self.prefix, self.dynamic or self.mac, self.rekey])) > 1:
            raise ValueError("choose one of --prefix, --dynamic and --rekey")
        return self


class Made(NamedTuple):
    tag: str
    label: Path
    bundle: Path


def make_bundle(order: Order, output: Path, by: str) -> Made:
    """For copying by hand."""
    if order.dynamic and not order.mac:
        raise Conflict("mac: with no board to ask, a dynamic ID needs --mac.")
    return _make(order, output, output, by)


def provision(order: Order, port: str, output: Path, by: str) -> Made:
    board = usb.describe(port)
    _require_right_board(order, board)
    if order.dynamic:
        order = order.model_copy(update={"mac": board.mac})
    with tempfile.TemporaryDirectory() as private:
        made = _make(order, output, Path(private), by)
        try:
            usb.install(port, made.bundle)
        except BaseException as error:
            if order.rekey:
                error.add_note(f"{made.tag} has no working key until --rekey has succeeded.")
            else:
                register.retire(made.tag)
                made.label.unlink()
                error.add_note("No tag was made.")
            raise
    with suppress(usb.BoardError):  # A board that restarts can take its port away with it.
        usb.restart(port)
    return made


def _require_right_board(order: Order, board: usb.Description) -> None:
    if board.tag != order.rekey and Wearable.objects.filter(id=board.tag).exists():
        raise Conflict(
            f"This board is the tag {board.tag}. Use --rekey {board.tag}, or retire that tag first."
        )
    dynamic = Wearable.objects.filter(id=order.rekey, dynamic=True).exists()
    if (order.mac or dynamic) and board.mac != _digits(order.mac or order.rekey or ""):
        raise Conflict(f"This is another board: its address is {board.mac}.")


def _digits(mac: str) -> str:
    return "".join(filter(str.isalnum, mac)).upper()


@transaction.atomic
def _make(order: Order, label_folder: Path, bundle_folder: Path, by: str) -> Made:
    """If a file cannot be written, no ID is used up, and an old key still works."""
    if order.rekey and not Wearable.objects.filter(id=order.rekey).exists():
        raise NotFound(f"rekey: there is no tag {order.rekey}.")
    identity = register.rekey(order.rekey) if order.rekey else register.enrol(order, by)
    tag = identity.id
    made = Made(tag, label_folder / f"{tag}.pdf", bundle_folder / f"{tag}-firmware")
    made.bundle.mkdir(mode=0o700)
    try:
        bundle.fill(made.bundle, identity, order.company_id)
        made.label.write_bytes(label.render(tag))
    except BaseException:
        shutil.rmtree(made.bundle)
        raise
    return made
