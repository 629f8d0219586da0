"""Every format reads into `Row`, and `take` turns rows into ordinary events."""

from exchange.importing.actions import take
from exchange.importing.report import Remark, Report
from exchange.importing.rows import Row

__all__ = ["Remark", "Report", "Row", "take"]
