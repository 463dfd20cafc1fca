"""Drawing: has the screen on top list its shapes, then sends the pixels that changed."""

import time

from rhotector import heap
from rhotector.compat import const
from rhotector.drawing.canvas import Canvas
from rhotector.drawing.painter import BACKDROP, CONTENT, Painter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from rhotector.drivers.display import Display
    from rhotector.storage.settings import Settings
    from rhotector.ui.frame import Frame
    from rhotector.ui.navigator import Navigator

_QUICK_MS = const(6)  # after less, the same turn has time to compare the shapes too


class View:
    def __init__(
        self, nav: "Navigator", settings: "Settings", display: "Display", frame: "Frame"
    ) -> None:
        self._nav, self._settings, self._display, self._frame = nav, settings, display, frame
        self.painter = Painter(display)
        self.drawing: Iterator[None] | None = None  # the one under way
        self.sending = False
        self.lit = False  # the panel stays dark until it holds a whole picture
        self._look: list[str] = []

    def arrange(self) -> None:
        """Follows the settings for the display."""
        keys = ("theme", "orientation", "colour_order", "invert", "display")
        look = [self._settings[key] for key in keys]
        if look != self._look:
            self._look = look
            if self._display.start(look[4]):
                self.lit = False
            self._display.arrange(look[1], look[2] == "bgr", look[3] == "on")
            self.painter.use_theme(look[0])

    def step(self) -> bool:
        if self.drawing or self._nav.stale:
            self.drawing = self.drawing or self._draw()
            for _ in self.drawing:
                return True
            self.drawing = None
        elif self.sending:
            self.sending = self.painter.send_patch()
            if not (self.sending or self.lit):
                self._display.show()
                self.lit = True
        else:
            return False
        return True

    def forget(self) -> None:
        """Lets go of the screen's shapes. The display keeps its picture until the next drawing."""
        self.drawing, self.sending = None, False
        for layer in (BACKDROP, CONTENT):
            self.painter.replace(layer, Canvas())

    def refresh_frame(self) -> None:
        """The title bar and the hints change without the screen's knowing."""
        if not (self._nav.entering or self.drawing) and self._frame.update(self.painter):
            self.sending = True

    def _draw(self) -> "Iterator[None]":
        nav, screen = self._nav, self._nav.screen
        backdrop, nav.stale, nav.backdrop_stale = nav.backdrop_stale, False, False
        if backdrop:
            canvas = Canvas()
            if screen.failure:
                from rhotector.ui.failure import draw_failure

                draw_failure(canvas, screen.failure)
            else:
                yield from screen.backdrop(canvas) or ()
            yield
            self.painter.replace(BACKDROP, canvas)
            yield
        canvas, began_ms = Canvas(), time.ticks_ms()
        if not screen.failure:
            screen.draw(canvas)
        if time.ticks_diff(time.ticks_ms(), began_ms) > _QUICK_MS:
            yield
        self.painter.replace(CONTENT, canvas)
        self._frame.update(self.painter)
        self.sending = heap.has_holes = True
        heap.drawings += 1
