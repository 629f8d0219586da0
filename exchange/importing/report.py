from webapi.shapes import Shape


class Remark(Shape):
    row: int
    """The row of the sheet, or the number of the message."""
    cause: str


class Report(Shape):
    imported: int = 0
    """How many victims, hospitals or vehicles were taken: new, changed and unchanged."""
    new: int = 0
    changed: int = 0
    untagged: int = 0
    """Rows of victims with no tag, whose IDs depend on the list's `source`."""
    problems: list[Remark] = []
    """The rows that were not taken."""
    remarks: list[Remark] = []
    """Rows that were taken, where a category was raised, a conflict made or a value left out."""
