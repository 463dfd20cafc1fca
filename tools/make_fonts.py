"""Writes the handheld's fonts, from the DejaVu Sans Bold that comes with Matplotlib.

Run it after changing a size or the list of symbols. drawing/raster.py describes the format.
"""

import shutil
import struct
from pathlib import Path

import matplotlib
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

SOURCE = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
TARGET = Path(__file__).parents[1] / "firmware" / "rhotector" / "drawing" / "fonts"

ASCII = "".join(map(chr, range(32, 127)))
# A glyph is found by the last byte of its UTF-8 form, so no two of these may share one.
SYMBOLS = "Ωµ°±×·∞λΓ▲▼◀▶●✔✘…½›≈→"
LETTERS = "".join(c for c in ASCII if c.isalnum())

# Module, then each font's name, size in pixels and characters.
MODULES = {
    "text": (("SMALL", 12, ASCII + SYMBOLS), ("NORMAL", 16, ASCII + SYMBOLS)),
    "large": (("LARGE", 26, LETTERS + " !%+,-./:<=>?Ωµ°∞▲▼◀▶✔✘"),),
    "figures": (("FIGURES", 26, "0123456789 .>?+-"),),  # for those that need no more of LARGE
    "huge": (("HUGE", 64, "0123456789 .->?∞"),),
}
FIRST_CODE, CODES = 32, 160
BYTES_PER_LINE = 22
# A well-used heap has no large hole. Only the text fonts are loaded while it is still new.
PAGE_BYTES, TEXT_PAGE_BYTES = 800, 4096


def ink(face: ImageFont.FreeTypeFont, character: str) -> tuple[int, NDArray[np.bool_]]:
    """The advance and the pixels, hinted and unsmoothed: grey edges vanish in sunlight."""
    size = int(face.size)
    image = Image.new("1", (3 * size, 2 * size))
    ImageDraw.Draw(image).text((size, 0), character, fill=1, font=face)
    pixels = np.array(image)
    columns = np.flatnonzero(pixels.any(axis=0))
    advance = round(face.getlength(character, mode="1"))
    if not len(columns):
        return advance, pixels[:, :0]
    # Ink stays inside the advance, so that a text's box holds all of it.
    left = min(size, columns[0])
    return max(advance, columns[-1] + 1 - left), pixels[:, left : columns[-1] + 1]


def font(size: int, characters: str, page_bytes: int) -> tuple[int, list[bytes]]:
    """Its height; and its index, then its pages."""
    path = SOURCE / "DejaVuSans-Bold.ttf"
    face = ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)
    glyphs = {character.encode()[-1]: ink(face, character) for character in characters}
    if len(glyphs) != len(characters):
        raise ValueError("two characters end in the same byte")
    rows = np.flatnonzero(np.any([pixels.any(axis=1) for _, pixels in glyphs.values()], axis=0))
    pages, offsets = [b""], {}
    for code, (advance, pixels) in glyphs.items():
        inked = np.flatnonzero(pixels.any(axis=1))
        top, end = (inked[0], inked[-1] + 1) if len(inked) else (rows[0], rows[0])
        packed = np.packbits(pixels[top:end], axis=1, bitorder="little")
        glyph = bytes([advance, top - rows[0], *packed.shape]) + packed.tobytes()
        if len(pages[-1] + glyph) > page_bytes:
            pages.append(b"")
        offsets[code] = (1 + len(pages)) << 12 | len(pages[-1])
        pages[-1] += glyph
    index = [offsets.get(FIRST_CODE + i, offsets[ord("?")]) for i in range(CODES)]
    return int(rows[-1] + 1 - rows[0]), [struct.pack(f"<{CODES}H", *index), *pages]


def module_text(fonts: tuple[tuple[str, int, str], ...], page_bytes: int) -> str:
    lines = ['"""Made by tools/make_fonts.py from DejaVu Sans Bold; see LICENSE beside this."""']
    for name, size, characters in fonts:
        height, parts = font(size, characters, page_bytes)
        lines += ["", f"{name} = (", f"    {height},"]
        for data in parts:
            for at in range(0, len(data), BYTES_PER_LINE):
                escaped = "".join(f"\\x{byte:02x}" for byte in data[at : at + BYTES_PER_LINE])
                lines.append(f'    b"{escaped}"')
            lines[-1] += ","
        lines.append(")")
    return "\n".join(lines) + "\n"


def main() -> None:
    shutil.copyfile(SOURCE / "LICENSE_DEJAVU", TARGET / "LICENSE")
    for module, fonts in MODULES.items():
        text = module_text(fonts, TEXT_PAGE_BYTES if module == "text" else PAGE_BYTES)
        (TARGET / f"{module}.py").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
