"""What a screen draws on. It keeps a list of shapes; drawing.painter turns those into pixels."""

from array import array

from rhotector.compat import const
from rhotector.drawing.fonts.text import NORMAL
from rhotector.drawing.raster import text_width, tile_box
from rhotector.drawing.style import ACCENT, INK, LEFT, MARGIN, MUTED, RIGHT, SHADE, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rhotector.drawing.raster import Font

# A shape is a tuple: one of these kinds, its colour, and what the kind's method puts after them.
FILL = const(0)
TEXT = const(1)
PATH = const(2)
CIRCLE = const(3)

_WHOLE_SCREEN = (0, 0, 319, 239)


def width_of(text: str, font: "Font" = NORMAL) -> int:
    data = text.encode()
    return text_width(data, len(data), font)  # pyright: ignore[reportArgumentType]


def shorten(text: str, width: int, font: "Font" = NORMAL) -> str:
    """The text, or as much of it as fits with an ellipsis."""
    if width_of(text, font) <= width:
        return text
    text = text[: width // 4]
    while text and width_of(text + "…", font) > width:
        text = text[:-1]
    return text + "…"


def wrap(text: str, width: int = WIDTH - 2 * MARGIN, font: "Font" = NORMAL) -> "list[str]":
    lines = []
    space = width_of(" ", font)
    for paragraph in text.split("\n"):
        words: list[str] = []
        used = 0
        for word in paragraph.split():
            needed = width_of(word, font)
            if words and used + needed > width:
                lines.append(" ".join(words))
                words, used = [], 0
            words.append(word if needed <= width else shorten(word, width, font))
            used += needed + space
        lines.append(" ".join(words))
    return lines


class Canvas:
    """Later shapes lie over earlier ones. A font's height is its first item."""

    def __init__(self) -> None:
        self.shapes: list[tuple[Any, ...]] = []
        self.boxes = array("i")

    def add(self, other: "Canvas") -> None:
        self.shapes += other.shapes
        self.boxes += other.boxes

    def fill(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        self.shapes.append((FILL, colour, x, y, width, height))
        self.boxes.append(tile_box(x, y, x + width - 1, y + height - 1))

    def outline(self, x: int, y: int, width: int, height: int, colour: int, pen: int = 1) -> None:
        self.fill(x, y, width, pen, colour)
        self.fill(x, y + height - pen, width, pen, colour)
        self.fill(x, y, pen, height, colour)
        self.fill(x + width - pen, y, pen, height, colour)

    def text(
        self,
        x: int,
        y: int,
        text: str,
        colour: int = INK,
        font: "Font" = NORMAL,
        align: int = LEFT,
    ) -> int:
        """`y` is the top, and `x` the left, centre or right. Returns the x of the right edge."""
        data = text.encode()
        width = text_width(data, len(data), font)  # pyright: ignore[reportArgumentType]
        x -= width * align >> 1
        self.shapes.append((TEXT, colour, x, y, data, font))
        self.boxes.append(tile_box(x, y, x + width - 1, y + font[0] - 1))
        return x + width

    def paragraph(
        self, y: int, text: str, colour: int = INK, font: "Font" = NORMAL, align: int = LEFT
    ) -> int:
        """Text wrapped between the margins. Returns the y below it."""
        x = MARGIN + ((WIDTH - 2 * MARGIN) * align >> 1)
        for line in wrap(text, WIDTH - 2 * MARGIN, font):
            self.text(x, y, line, colour, font, align)
            y += font[0] + 2 if line else font[0] // 2
        return y

    def path(
        self,
        points: "array[int]",
        colour: int = ACCENT,
        pen: int = 2,
        within: "tuple[int, int, int, int]" = _WHOLE_SCREEN,
    ) -> None:
        """Joins an array("H") of x, y, x, y... on the screen, which must not change afterwards.

        Its left, top, right and bottom as `within` only save time.
        """
        self.shapes.append((PATH, colour, pen, points))
        self.boxes.append(tile_box(within[0] - 1, within[1] - 1, within[2] + 1, within[3] + 1))

    def line(self, x0: int, y0: int, x1: int, y1: int, colour: int = INK, pen: int = 2) -> None:
        within = (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
        self.path(array("H", (x0, y0, x1, y1)), colour, pen, within)

    def circle(self, x: int, y: int, radius: int, colour: int, filled: bool = False) -> None:
        self.shapes.append((CIRCLE, colour, x, y, radius, filled))
        self.boxes.append(tile_box(x - radius, y - radius, x + radius, y + radius))

    def bar(
        self, y: int, height: int, share: float, colour: int = ACCENT, start: float = 0.0
    ) -> None:
        """A bar between the margins, filled from `start` to `share`, both from 0 to 1."""
        span = WIDTH - 2 * MARGIN - 2
        low, high = sorted(round(span * min(1, max(0, end))) for end in (start, share))
        self.fill(MARGIN, y, span + 2, height, INK)
        self.fill(MARGIN + 1, y + 1, span, height - 2, SHADE)
        self.fill(MARGIN + 1 + low, y + 1, high - low, height - 2, colour)

    def rows(self, y: int, rows: "Any", pitch: int = 24) -> int:
        """A table of (label, value) or (label, value, colour). Returns the y below it."""
        for row in rows:
            self.text(MARGIN, y, row[0], MUTED)
            self.text(WIDTH - MARGIN, y, row[1], row[2] if len(row) > 2 else INK, NORMAL, RIGHT)
            y += pitch
        return y
