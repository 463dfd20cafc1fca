"""The kernels that put text and lines into a patch of pixels, and that track what has changed.

A font is a tuple: its height, an index, then pages of glyphs. For each byte value from 32 to 191
the index has 16 bits, low byte first: 4096 times the place of the glyph's page in the tuple, plus
its offset there. A glyph is its advance, first row, rows, bytes a row, and the rows, low bit
leftmost.
A path is an array of x, y, x, y...; a point whose y is GAP breaks it.
A patch is its left, top, width and height on the screen.
The screen is 20 by 30 tiles of 16 by 8 pixels. `dirty` has a word for each row of them and a bit
for each tile. A box is a first and last column, then a first and last row, 5 bits each.
"""

from rhotector.compat import const, micropython, ptr8, ptr16, ptr32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    Font: TypeAlias = tuple[Any, ...]

GAP = const(0xFFFF)
TILE_ROWS = const(30)
PATCH_TILES = const(20)

_WORTH_TILES = const(5)
_BIAS = const(0x20000000)
_MASK = const(0x3FFFFFFF)


@micropython.viper
def text_width(text: ptr8, length: int, font: object) -> int:
    """`text` is UTF-8, in which the last byte of a character names its glyph."""
    width = 0
    i = 0
    parts: Any = font
    index = ptr8(parts[1])
    while i < length:
        code = text[i]
        while code >= 0xC0:
            code = (code << 1) & 0xFF
            i += 1
        code = text[i] if text[i] >= 32 else 32
        glyph = index[2 * code - 64] | index[2 * code - 63] << 8
        width += ptr8(parts[glyph >> 12])[glyph & 0xFFF]
        i += 1
    return width


@micropython.viper
def draw_text(
    pixels: ptr16, patch: ptr32, x: int, y: int, colour: int, text: ptr8, length: int, font: object
) -> int:
    width = patch[2]
    x -= patch[0]
    y -= patch[1]
    i = 0
    parts: Any = font
    index = ptr8(parts[1])
    while i < length and x < width:
        code = text[i]
        while code >= 0xC0:
            code = (code << 1) & 0xFF
            i += 1
        code = text[i] if text[i] >= 32 else 32
        i += 1
        glyph = index[2 * code - 64] | index[2 * code - 63] << 8
        page = ptr8(parts[glyph >> 12])
        glyph &= 0xFFF
        if x + page[glyph] > 0:
            top = y + page[glyph + 1]
            rows = page[glyph + 2]
            stride = page[glyph + 3]
            first = glyph + 4
            if top + rows > patch[3]:
                rows = patch[3] - top
            if top < 0:
                first -= top * stride
                rows += top
                top = 0
            for column in range(stride):
                left = x + (column << 3)
                # Clipping the byte once spares a test for each pixel.
                mask = 0xFF
                if left < 0:
                    mask = (0xFF << (0 - left)) & 0xFF if left > -8 else 0
                if left + 8 > width:
                    mask &= 0xFF >> (left + 8 - width) if left < width else 0
                left += top * width
                source = first + column
                for _ in range(rows):
                    bits = page[source] & mask
                    at = left
                    while bits:
                        if bits & 1:
                            pixels[at] = colour
                        bits >>= 1
                        at += 1
                    source += stride
                    left += width
        x += page[glyph]
    return 0


@micropython.viper
def draw_path(pixels: ptr16, patch: ptr32, colour: int, pen: int, path: ptr16, words: int) -> int:
    """The pen is 1 or 2 pixels square. A point alone between gaps is drawn as a dot."""
    width = patch[2]
    height = patch[3]
    left = patch[0] + (pen >> 1)
    top = patch[1] + (pen >> 1)
    x = 0
    y = GAP
    i = 0
    while i < words:
        from_x = x
        from_y = y
        x = path[i] - left
        y = path[i + 1] - top
        i += 2
        if from_y > 0x7FFF:
            from_x = x
            from_y = y
        if (x >= width and from_x >= width) or (x < -2 and from_x < -2) or y > 0x7FFF:
            continue
        if (y >= height and from_y >= height) or (y < -2 and from_y < -2):
            continue
        steps = x - from_x if x > from_x else from_x - x
        rise = y - from_y if y > from_y else from_y - y
        if rise > steps:
            steps = rise
        step_x = step_y = 0
        if steps:
            step_x = ((x - from_x) << 12) // steps
            step_y = ((y - from_y) << 12) // steps
        from_x = (from_x << 12) + 0x800
        from_y = (from_y << 12) + 0x800
        for _ in range(steps + 1):
            row = from_y >> 12
            end = row + pen
            column = from_x >> 12
            if row < 0:
                row = 0
            elif pen == 2 and end <= height and column >= 0 and column + 2 <= width:
                column += row * width  # the usual case, which needs no clipping
                pixels[column] = colour
                pixels[column + 1] = colour
                pixels[column + width] = colour
                pixels[column + width + 1] = colour
                row = end
            while row < end and row < height:
                column = from_x >> 12
                last = column + pen
                if column < 0:
                    column = 0
                while column < last and column < width:
                    pixels[row * width + column] = colour
                    column += 1
                row += 1
            from_x += step_x
            from_y += step_y
    return 0


@micropython.viper
def place(path: ptr16, values: ptr32, magnitudes: ptr32, count: int, scale: ptr32) -> int:
    """Scales values onto one coordinate of a path, and makes a gap of each point that failed.

    `scale` is the coordinate (0 for x, 1 for y), the lowest and highest value, their two pixels,
    and whether the values are frequencies. Do y first. A frequency off the scale makes a gap;
    any other value, which must be within +-2**29, is held at the edge.
    """
    low = ((scale[1] + _BIAS) & _MASK) - _BIAS
    high = ((scale[2] + _BIAS) & _MASK) - _BIAS
    if scale[5]:
        low = scale[1]
        high = scale[2]
    shift = 0
    while (high - low) >> (20 + shift):
        shift += 1
    span = (high - low) >> shift or 1
    for i in range(count):
        value = values[i] if scale[5] else ((values[i] + _BIAS) & _MASK) - _BIAS
        held = low if value < low else high if value > high else value
        offset = ((held - low) >> shift) * (scale[4] - scale[3])
        path[2 * i + scale[0]] = scale[3] + (offset + (span >> 1)) // span
        if (magnitudes[i] >> 30) or (scale[5] and held != value):
            path[2 * i + 1] = GAP
    return 0


@micropython.viper
def tile_box(left: int, top: int, right: int, bottom: int) -> int:
    """The tiles under these pixels, ends included. What lies off the screen counts as its edge."""
    left = 0 if left < 0 else 319 if left > 319 else left
    right = 0 if right < 0 else 319 if right > 319 else right
    top = 0 if top < 0 else 239 if top > 239 else top
    bottom = 0 if bottom < 0 else 239 if bottom > 239 else bottom
    return left >> 4 | (right >> 4) << 5 | (top >> 3) << 10 | (bottom >> 3) << 15


@micropython.viper
def mark_box(dirty: ptr32, box: int) -> int:
    columns = (2 << ((box >> 5) & 31)) - (1 << (box & 31))
    for row in range((box >> 10) & 31, (box >> 15) + 1):
        dirty[row] = dirty[row] | columns
    return 0


@micropython.viper
def mark_path(dirty: ptr32, path: ptr16, other: ptr16, words: int, compare: int) -> int:
    """Marks the tiles under a path on the screen, or with `compare` where `other` is different."""
    for point in range(words >> 1):
        i = point << 1
        last = i - 2 if i else 0
        same = path[i] == other[i] and path[i + 1] == other[i + 1]
        if compare and same and path[last] == other[last] and path[last + 1] == other[last + 1]:
            continue
        if path[i + 1] == GAP:
            continue
        if path[last + 1] == GAP:
            last = i
        low = path[i]
        high = path[last]
        if low > high:
            low, high = high, low
        columns = (2 << (high >> 4)) - (1 << ((low - 1) >> 4 if low else 0))
        low = path[i + 1]
        high = path[last + 1]
        if low > high:
            low, high = high, low
        low = (low - 1) >> 3 if low else 0
        while low <= high >> 3 and low < TILE_ROWS:
            dirty[low] = dirty[low] | (columns & 0xFFFFF)
            low += 1
    return 0


@micropython.viper
def take_patch(dirty: ptr32, patch: ptr32) -> int:
    """Moves a rectangle of at most PATCH_TILES from `dirty` to `patch`. Returns its box, or -1."""
    top = 0
    while not dirty[top]:
        top += 1
        if top == TILE_ROWS:
            return -1
    left = 0
    while not (dirty[top] >> left) & 1:
        left += 1
    right = left
    while (dirty[top] >> right) & 1:
        right += 1
    # It grows down while that costs fewer clean tiles than another patch would cost in time.
    bottom = top + 1
    while bottom < TILE_ROWS:
        row = dirty[bottom]
        wider_left = left
        wider_right = right
        while wider_left and (row >> (wider_left - 1)) & 1:
            wider_left -= 1
        while (row >> wider_right) & 1:
            wider_right += 1
        gained = 0
        for column in range(wider_left, wider_right):
            gained += (row >> column) & 1
        area = (bottom + 1 - top) * (wider_right - wider_left)
        wasted = area - (bottom - top) * (right - left) - gained
        if area > PATCH_TILES or not gained or wasted > _WORTH_TILES:
            break
        left = wider_left
        right = wider_right
        bottom += 1
    columns = (1 << right) - (1 << left)
    for row in range(top, bottom):
        dirty[row] = dirty[row] & (columns ^ 0xFFFFF)
    patch[0] = left << 4
    patch[1] = top << 3
    patch[2] = (right - left) << 4
    patch[3] = (bottom - top) << 3
    return left | (right - 1) << 5 | top << 10 | (bottom - 1) << 15


@micropython.viper
def next_touching(boxes: ptr32, i: int, count: int, box: int) -> int:
    """The index of the first of boxes[i:count] that shares a tile with `box`, or -1."""
    while i < count:
        other = boxes[i]
        if (other >> 10) & 31 <= box >> 15 and other >> 15 >= (box >> 10) & 31:  # noqa: SIM102
            if other & 31 <= (box >> 5) & 31 and (other >> 5) & 31 >= box & 31:
                return i
        i += 1
    return -1
