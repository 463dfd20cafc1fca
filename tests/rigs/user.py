"""Someone holding the handheld: reads the texts on its screen, and uses only knob and buttons."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from PIL import Image

from rhotector.drawing.canvas import width_of
from rhotector.drawing.style import BOTTOM, HEIGHT, PAPER, TOP, WIDTH

NUMBER = r"[-+]?\d+(?:\.\d+)?"


@dataclass(frozen=True)
class Text:
    x: int
    y: int
    text: str
    font: tuple
    colour: int
    layer: int

    @cached_property
    def right(self):
        return self.x + width_of(self.text, self.font)

    @property
    def bottom(self):
        return self.y + self.font[0]


def has_glyph(font, character):
    def offset(code):
        return font[1][2 * code - 64 : 2 * code - 62]

    known = character.isascii() or character in "Ωµ°±×·∞λΓ▲▼◀▶●✔✘…½›≈→"
    missing = offset(character.encode()[-1]) == offset(ord("?")) and character != "?"
    return known and character >= " " and not missing


def layout_faults(texts):
    faults = []
    for text in texts:
        top, bottom = (TOP, BOTTOM) if text.layer < 2 else (0, HEIGHT)
        if text.x < 0 or text.right > WIDTH or text.y < top or text.bottom > bottom:
            faults.append(f"{text.text!r} is clipped")
        if text.text.endswith("…") and text.layer >= 2:
            faults.append(f"{text.text!r} is cut short")
        if not all(has_glyph(text.font, character) for character in text.text):
            faults.append(f"{text.text!r} has a character that its font lacks")
    for a, b in combinations(texts, 2):
        if a.x < b.right and b.x < a.right and a.y < b.bottom and b.y < a.bottom:
            faults.append(f"{a.text!r} overlaps {b.text!r}")
    return faults


class User:
    """Every action waits for the screen, and checks its layout and that nothing broke."""

    def __init__(self, board):
        self.board = board
        self.settle()

    def placed(self):
        """The texts with their places, in reading order."""
        texts = [
            Text(shape[2], shape[3], shape[4].decode(), shape[5], shape[1], layer)
            for layer, canvas in enumerate(self.board.app.handheld.view.painter.layers)
            for shape in canvas.shapes
            if shape[0] == 1 and shape[4].strip()
        ]
        return sorted(texts, key=lambda text: (text.y, text.x))

    @property
    def texts(self):
        return [text.text for text in self.placed()]

    @property
    def text(self):
        """The whole screen as one line."""
        return " ".join(self.texts)

    @property
    def title(self):
        return min((t for t in self.placed() if t.y < TOP), key=lambda t: t.x).text

    @property
    def selected(self):
        """The label and value of the highlighted row."""
        return [t.text for t in self.placed() if t.layer == 1 and t.colour == PAPER]

    def number(self, pattern):
        """The number at the # in a regular expression that is searched for on the screen."""
        found = re.search(pattern.replace("#", f"({NUMBER})"), self.text)
        assert found, f"no {pattern!r} in {self.texts}"
        return float(found[1])

    def value(self, label):
        """The text to the right of a label."""
        texts = self.placed()
        left = next((t for t in texts if t.text == label and t.layer < 2), None)
        assert left, f"no {label!r} in {self.texts}"
        beside = [
            t for t in texts if t.x >= left.right and t.y < left.bottom and left.y < t.bottom
        ]
        return min(beside, key=lambda t: t.x).text

    def check(self):
        crash = self.board.app.handheld.recovery.crash
        if crash:
            raise AssertionError(f"a screen raised {crash!r}") from crash
        faults = layout_faults(self.placed())
        assert not faults, (faults, self.texts)

    def settle(self):
        """Runs until the display has caught up with the input."""
        board = self.board
        end_us = board.now_us + 5e6
        while not board.app.handheld.sent or board.app.handheld.controls.knob.touched:
            board.step()
            assert board.now_us < end_us, "the screen never caught up"
        self.check()

    def wait(self, ms):
        self.board.run(ms)
        self.settle()

    def wait_for(self, pattern, ms=30_000):
        """Runs until a regular expression is found on the screen."""
        end_us = self.board.now_us + ms * 1000
        while not re.search(pattern.replace("#", NUMBER), self.text):
            assert self.board.now_us < end_us, f"no {pattern!r} in {self.texts}"
            self.wait(50)

    def turn(self, detents):
        self.board.turn(detents)
        self.settle()

    def push(self):
        self.board.press("push")
        self.settle()

    def hold(self):
        self.board.press("push", 650)
        self.settle()

    def back(self):
        self.board.press("back")
        self.settle()

    def home(self):
        for _ in range(20):
            if self.title == "Rhotector":
                return
            self.back()
        raise AssertionError(f"back does not lead home from {self.texts}")

    def choose(self, *labels):
        """In each menu in turn, pushes the row with that label, or else one that starts so."""
        for label in labels:
            assert self._find(lambda row: row == label) or self._find(  # noqa: B023
                lambda row: row.startswith(label)  # noqa: B023
            ), f"no {label!r} in {self.texts}"
            self.push()

    def _find(self, matches):
        seen = []
        while self.selected and self.selected not in seen:
            rows = [t for t in self.placed() if t.layer == 1 and t.x < 12]
            here = next(i for i, t in enumerate(rows) if t.colour == PAPER)
            wanted = [i for i, t in enumerate(rows) if matches(t.text)]
            if wanted:
                self.turn(wanted[0] - here)
                return True
            seen.append(self.selected)
            self.turn(len(rows) - here)
        return False

    def enter(self, number):
        """Types a number into the editor, as it is to be shown."""

        def cells():
            return [t for t in self.placed() if t.y == 72 and re.fullmatch(r"[-+.\d]", t.text)]

        def cursor():
            digits = [t for t in cells() if t.text.isdigit()]
            return len(digits) - 1 - next(i for i, t in enumerate(digits) if t.colour == PAPER)

        def shown():
            return int("".join(t.text for t in cells()).replace(".", ""))

        decimals = len("".join(t.text for t in cells()).partition(".")[2])
        wanted = round(number * 10**decimals)
        while abs(wanted - shown()) >= 10 ** (cursor() + 1):
            self.back()
        while True:
            place = cursor()
            self.turn(int((wanted - shown()) / 10**place))
            assert place or shown() == wanted, f"{number} cannot be entered: {self.texts}"
            self.push()
            if not place:
                return

    def image(self):
        self.settle()
        return Image.fromarray(self.board.picture())

    def save_picture(self, path):
        """A small PNG of the display, at twice its size."""
        image = self.image().resize((2 * WIDTH, 2 * HEIGHT), Image.Resampling.NEAREST)
        image.quantize(16, dither=Image.Dither.NONE).save(path, optimize=True)
