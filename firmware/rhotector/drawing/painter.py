"""Keeps the display equal to a few layers of shapes, by sending only the tiles that changed.

There is no frame buffer, which would take a quarter of the heap even at 16 colours. A patch of
dirty tiles is drawn from the shapes that touch it into one small buffer, and sent from there.
"""

from array import array

import framebuf

from rhotector.compat import const, micropython
from rhotector.drawing import raster
from rhotector.drawing.canvas import FILL, PATH, TEXT, Canvas
from rhotector.drawing.raster import draw_path, draw_text, mark_box, mark_path, next_touching
from rhotector.drawing.style import HEIGHT, PAPER, WIDTH, palette
from rhotector.rf.fixed import zeros

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from rhotector.drivers.display import Display

BACKDROP = const(0)
CONTENT = const(1)
TITLE = const(2)
HINTS = const(3)

_TILE_WIDTH = const(16)
_TILE_HEIGHT = const(8)
_PIXELS_PER_TURN = const(11_000)
_PATCH_COSTS_PIXELS = const(800)  # setting one up takes as long as sending this many


def _shared_width(before: "tuple[Any, ...]", after: "tuple[Any, ...]") -> int:
    old, new = before[4], after[4]
    if before[0] == FILL:
        return min(old, new)
    same, most = 0, min(len(old), len(new))
    while same < most and old[same] == new[same] < 0x80:
        same += 1
    return raster.text_width(new, same, after[5])


def _right_part(box: int, x: int) -> int:
    return box & ~31 | max(box & 31, min(x // _TILE_WIDTH, box >> 5 & 31))


class Painter:
    def __init__(self, display: "Display") -> None:
        self._display = display
        self._pixels = array("H", bytes(2 * raster.PATCH_TILES * _TILE_WIDTH * _TILE_HEIGHT))
        self._dirty = zeros(raster.TILE_ROWS)
        self._patch = zeros(4)
        self.layers = [Canvas()] * 4
        self.use_theme("light")

    def use_theme(self, theme: str) -> None:
        """Also has everything sent again."""
        self._colours = palette(theme)
        mark_box(self._dirty, raster.tile_box(0, 0, WIDTH, HEIGHT))

    def replace(self, layer: int, new: Canvas) -> None:
        """Shapes are compared in order, so those that come and go are best drawn last."""
        old, dirty = self.layers[layer], self._dirty
        self.layers[layer] = new
        shared = min(len(old.shapes), len(new.shapes))
        for i in range(shared):
            before, after = old.shapes[i], new.shapes[i]
            if before == after:
                continue
            kind = before[0] if before[:3] == after[:3] else -1
            if kind == PATH and len(before[3]) == len(after[3]):
                mark_path(dirty, before[3], after[3], len(after[3]), 1)
                mark_path(dirty, after[3], before[3], len(after[3]), 1)
            elif kind in (FILL, TEXT) and before[3] == after[3] and before[5] == after[5]:
                # Only its width or its wording differs, and what lies left of that can stay.
                x = before[2] + _shared_width(before, after)
                mark_box(dirty, _right_part(old.boxes[i], x))
                mark_box(dirty, _right_part(new.boxes[i], x))
            else:
                self._mark(old, i)
                self._mark(new, i)
        for canvas in (old, new):
            for i in range(shared, len(canvas.shapes)):
                self._mark(canvas, i)

    def _mark(self, canvas: Canvas, i: int) -> None:
        shape = canvas.shapes[i]
        if shape[0] == PATH:
            mark_path(self._dirty, shape[3], shape[3], len(shape[3]), 0)
        else:
            mark_box(self._dirty, canvas.boxes[i])

    def send_patch(self) -> bool:
        """Brings a few milliseconds' worth of the display up to date. False if all of it is."""
        patch, pixels_left = self._patch, _PIXELS_PER_TURN
        while pixels_left > 0:
            box = raster.take_patch(self._dirty, patch)
            if box < 0:
                return False
            pixels = self._render(self.layers, box)
            self._display.put(patch[0], patch[1], patch[2], patch[3], pixels)
            pixels_left -= len(pixels) + _PATCH_COSTS_PIXELS
        return True

    def strips(self) -> "Iterator[memoryview]":
        """The picture as it is now, top to bottom. Use each strip before anything else."""
        layers, patch = tuple(self.layers), self._patch
        for y in range(0, HEIGHT, _TILE_HEIGHT):
            patch[0], patch[1], patch[2], patch[3] = 0, y, WIDTH, _TILE_HEIGHT
            yield self._render(layers, raster.tile_box(0, y, WIDTH, y))

    def texts(self) -> "list[tuple[int, int, str, raster.Font]]":
        """The y, x, text and font of everything written, in reading order."""
        return sorted(
            (shape[3], shape[2], shape[4].decode(), shape[5])
            for canvas in self.layers
            for shape in canvas.shapes
            if shape[0] == TEXT and shape[4]
        )

    @micropython.native
    def _render(self, layers: "Sequence[Canvas]", box: int) -> memoryview:
        pixels, patch, colours = self._pixels, self._patch, self._colours
        left, top, width, height = patch
        frame: Any = framebuf.FrameBuffer(pixels, width, height, framebuf.RGB565)
        frame.fill(colours[PAPER])
        for canvas in layers:
            shapes, boxes = canvas.shapes, canvas.boxes
            count = len(shapes)
            i = next_touching(boxes, 0, count, box)
            while i >= 0:
                shape = shapes[i]
                kind = shape[0]
                if kind == FILL:
                    _, colour, x, y, across, down = shape
                    frame.fill_rect(x - left, y - top, across, down, colours[colour])
                elif kind == TEXT:
                    _, colour, x, y, text, font = shape
                    draw_text(pixels, patch, x, y, colours[colour], text, len(text), font)
                elif kind == PATH:
                    _, colour, pen, points = shape
                    draw_path(pixels, patch, colours[colour], pen, points, len(points))
                else:
                    _, colour, x, y, radius, filled = shape
                    frame.ellipse(x - left, y - top, radius, radius, colours[colour], filled)
                i = next_touching(boxes, i + 1, count, box)
        return memoryview(pixels)[: width * height]
