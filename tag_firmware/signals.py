"""What the two LEDs and the buzzer do. The large LED shows a category and nothing else."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tag_firmware.seams import Board

DARK = (0, 0, 0)
# Red, yellow, green and purple are the values of the CWA's Annex B, which names blue and white.
COLOURS = {
    "white": (255, 255, 255),
    "red": (255, 0, 0),
    "yellow": (255, 255, 0),
    "green": (0, 128, 0),
    "blue": (0, 0, 255),
    "black": (128, 0, 128),
    "silver": (192, 192, 192),
}
# To the eye a steady silver is white, so it alternates with this.
DIM_SILVER = (24, 24, 24)

# The small LED keeps to colours that are no category's.
CYAN = (0, 160, 160)
ORANGE = (255, 64, 0)

# A pattern has a character for each 100 ms. The small LED's colour and pattern, then the buzzer's:
WORKING = (CYAN, "#" + "." * 29, ".")
LOW_BATTERY = (ORANGE, "#.#" + "." * 17, ".")
FAULTY = (ORANGE, "#", ".")
LINKING = (CYAN, "##..", ".")
REMOVED = (ORANGE, "##..", "####....")
HUSHED = (ORANGE, "##..", ".")
FIND = (CYAN, "#.", "#.#.......")
# These two play once.
DONE = (CYAN, "#" * 10, "#" + "." * 9)
REFUSED = (ORANGE, "#" * 20, "####..####..####....")

_STEP_MS = 100


class Signals:
    def __init__(self, board: "Board") -> None:
        self._board = board
        self._lit: object = None
        self._buzzing = False
        self._answer = DONE
        self._answered_at: int | None = None

    def answer(self, done: bool, now: int) -> None:
        self._answer = DONE if done else REFUSED
        self._answered_at = now

    def show(
        self,
        category: str,
        candidate: "str | None",
        signal: "tuple[tuple[int, int, int], str, str]",
        now: int,
    ) -> None:
        large = COLOURS[candidate or category]
        if candidate:
            large = large if _on("###..", now) else DARK
        elif signal is FIND and _on("...##", now):
            large = DARK
        elif category == "silver" and _on("." * 10 + "#" * 10, now):
            large = DIM_SILVER

        if self._answered_at is not None:
            if now - self._answered_at < len(self._answer[1]) * _STEP_MS:
                signal, now = self._answer, now - self._answered_at
            else:
                self._answered_at = None
        colour, blinks, beeps = signal
        lit = (large, colour if _on(blinks, now) else DARK)
        if lit != self._lit:
            self._lit = lit
            self._board.light(*lit)
        if _on(beeps, now) != self._buzzing:
            self._buzzing = not self._buzzing
            self._board.buzz(self._buzzing)


def _on(pattern: str, now: int) -> bool:
    return pattern[now // _STEP_MS % len(pattern)] == "#"
