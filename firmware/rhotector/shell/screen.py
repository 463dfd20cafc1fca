"""The USB commands `capture`, `input` and `screen`."""

import json

from rhotector.drawing.style import WIDTH
from rhotector.shell.commands import usage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rhotector.shell.commands import Reply, Session

_EVENTS = {"cw": 1, "ccw": -1, "push": "push", "hold": "hold", "back": "back"}


def command_capture(session: "Session") -> "Reply":
    yield from session.until_drawn()
    for strip in session.handheld.view.painter.strips():
        # Copied at once, as the painter reuses its buffer; by rows, to fit the heap's holes.
        yield from [bytes(strip[at : at + WIDTH]) for at in range(0, len(strip), WIDTH)]


def command_input(session: "Session", *words: str) -> "Reply":
    if any(word not in _EVENTS for word in words):
        raise usage("input")
    session.handheld.controls.events.extend([_EVENTS[word] for word in words])
    yield from session.until_drawn()


def command_screen(session: "Session") -> "Reply":
    yield from session.until_drawn()
    handheld = session.handheld
    texts = [text for _, _, text, _ in handheld.view.painter.texts()]
    yield json.dumps({"title": handheld.nav.screen.title, "texts": texts})
