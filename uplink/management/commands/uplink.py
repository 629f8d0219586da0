import getpass
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError

from incidents.models import Incident
from uplink import actions, progress
from uplink.models import Link
from uplink.shapes import Address, HeadquartersInfo, NewLink, Peer, SharedIncident
from webapi import remote
from webapi.bodies import parse
from webapi.errors import Refusal

VARIABLE = "LARREY_UPLINK_TOKEN"
HOW_TO_GET_ONE = "At headquarters run `larrey user add NAME --role uplink --token`, "
WHICH = "Its id or its name. Not needed where there is only one."
STATES = {
    "connecting": "not started (`larrey serve` carries it)",
    "level": "up to date",
    "catching_up": "catching up",
    "cut": "NOT getting through",
}


class Command(BaseCommand):
    help = "Share an incident with headquarters. `larrey serve` carries the link that this stores."

    def add_arguments(self, parser: CommandParser) -> None:
        verbs = parser.add_subparsers(dest="verb")
        for verb, does in {
            "list": "List the open incidents of headquarters.",
            "join": "Join an incident of headquarters.",
            "offer": "Offer an incident of this server to headquarters.",
        }.items():
            # Or `--token SECRET` would pass for `--token-file SECRET`.
            dialling = verbs.add_parser(verb, help=does, allow_abbrev=False)
            dialling.add_argument("url", help="Headquarters, like https://hq.example.org:8443")
            if verb != "list":
                dialling.add_argument("incident", nargs="?", help=WHICH)
            dialling.add_argument(
                "--token-file",
                type=Path,
                metavar="FILE",
                help=f"Its last line is the token (default: ${VARIABLE}, or else a prompt).",
            )
            dialling.add_argument(
                "--ca", type=Path, metavar="FILE", help="Headquarters' larrey-ca.crt."
            )
        verbs.add_parser("status", help="Show every link, and every scene that links to here.")
        for verb, does in {
            "resend": "Go through both journals again, and retry what was refused.",
            "stop": "End a link. Both sides keep what they have.",
        }.items():
            verbs.add_parser(verb, help=does).add_argument("incident", nargs="?", help=WHICH)

    def handle(self, *args: Any, verb: str | None, **options: Any) -> None:
        try:
            for line in _do(verb or "status", options):
                self.stdout.write(line)
        except (Refusal, DatabaseError) as error:
            raise CommandError(str(error)) from error


def _do(verb: str, options: dict[str, Any]) -> Iterator[str]:
    if verb == "status":
        yield from _status()
    elif verb in ("resend", "stop"):
        linked = Incident.objects.filter(id__in=Link.objects.values("incident"))
        chosen = _choose(list(linked), options["incident"], "linked incident")
        (actions.stop if verb == "stop" else actions.resend)(chosen.id)
        yield f"The uplink of {chosen.name} {'is stopped' if verb == 'stop' else 'starts again'}."
    elif verb == "list":
        found = actions.choices(_address(options)).incidents
        yield from map(_title, found) if found else ["Headquarters has no open incident."]
    else:
        address = _address(options)
        if verb == "join":
            chosen = _choose(
                actions.choices(address).incidents,
                options["incident"],
                "open incident at headquarters",
            )
        else:
            ours = (
                Incident.objects.all()
                if options["incident"]
                else Incident.objects.filter(closed_at=None)
            )
            chosen = _choose(list(ours), options["incident"], "incident on this server")
        actions.link(NewLink.of(address, incident_id=chosen.id))
        yield f"Linked to {address.url}: {_title(chosen)}"
        yield "It is carried while `larrey serve` runs. `larrey uplink status` says how that goes."


def _address(options: dict[str, Any]) -> Address:
    file, ca = options["token_file"], options["ca"]
    if not file and not os.environ.get(VARIABLE) and sys.stdin.isatty():
        token = getpass.getpass("Token of headquarters: ")
    else:
        token = remote.token(file, VARIABLE, HOW_TO_GET_ONE)
    authority = None
    if ca:
        try:
            with ca.open(encoding="ascii", errors="replace") as opened:
                authority = opened.read(65_536)
        except OSError as error:
            raise CommandError(f"Cannot read {ca}: {error.strerror}.") from error
    return parse(Address, {"url": options["url"], "token": token, "authority": authority})


def _choose(
    among: list[Incident] | list[SharedIncident], named: str | None, what: str
) -> Incident | SharedIncident:
    wanted = (named or "").casefold()
    found = [one for one in among if wanted in ("", str(one.id), one.name.casefold())]
    if len(found) == 1:
        return found[0]
    if not found:
        raise CommandError(f"There is no {'such ' if named else ''}{what}.")
    raise CommandError("\n".join(["Name one of these by its id:", *map(_title, found)]))


def _title(incident: Incident | SharedIncident) -> str:
    return f"{incident.id}  {incident.name}{' (exercise)' if incident.exercise else ''}"


def _status() -> Iterator[str]:
    if not (shared := list(progress.of_all())):
        yield "No incident is shared with another server."
    for incident, peers in shared:
        yield _title(incident)
        yield from (f"  {line}" for peer in peers for line in _lines(peer))


def _lines(peer: Peer) -> Iterator[str]:
    contact = f"{peer.contact_at:%Y-%m-%d %H:%M:%S} UTC" if peer.contact_at else "never"
    side = "Headquarters" if isinstance(peer, HeadquartersInfo) else "Scene"
    yield f"{side} {peer.name}: {STATES[peer.state]}. Last contact: {contact}."
    yield f"  Waiting to go: {peer.events_out} events, {peer.photos_out} photos."
    yield f"  Known to be coming: {peer.events_in} events, {peer.photos_in} photos."
    if peer.closed:
        yield f"  The incident is {'anonymised' if peer.anonymised else 'closed'} there."
    if abs(peer.clock_offset_s) > 30:
        yield f"  Its clock differs from this server's by {peer.clock_offset_s:+.0f} s."
    if peer.printed_twice:
        twice = ", ".join(peer.printed_twice)
        yield f"  WARNING: two servers have printed {twice}. Put one set of these tags away."
    if peer.refused:
        yield f"  Refused: {peer.refused}."
    if isinstance(peer, HeadquartersInfo):
        yield from (f"    {r.kind} {r.event}, at {r.by}: {r.cause}" for r in peer.refusals)
        if peer.trouble:
            yield f"  {peer.trouble}"
