"""What a drill found, and whether that is good enough."""

from typing import NamedTuple

from drills.audit import Findings


class Report(NamedTuple):
    acknowledged: int
    photos: int
    in_doubt: int
    findings: Findings
    without_service_s: float
    tablet_waited_s: float
    screen_lagged_s: float

    @property
    def holds(self) -> bool:
        """Times are aims. They depend on the machine, and fail nothing."""
        return self.acknowledged > 0 and not any(self.findings)

    def text(self, aim_s: float) -> str:
        def must(count: int) -> str:
            return f"{count}  FAILED: must be 0" if count else "0"

        verdict = "" if self.without_service_s < aim_s else ": MISSED"
        rows = {
            "events acknowledged": f"{self.acknowledged} ({self.photos} photos, "
            f"{self.in_doubt} sent again though stored)",
            "acknowledged events lost": must(self.findings.lost),
            "duplicates": must(self.findings.duplicates),
            "screens that ended wrong": must(self.findings.wrong_screens),
            "events never delivered": must(self.findings.undelivered),
            "without service": f"{self.without_service_s:.1f} s (aim: under {aim_s:g} s{verdict})",
            "longest wait in an outbox": f"{self.tablet_waited_s:.1f} s",
            "longest lag of a screen": f"{self.screen_lagged_s:.1f} s",
        }
        return "\n".join(f"  {name:<27}{value}" for name, value in rows.items())
