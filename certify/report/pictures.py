"""Pictures of binary matrices and words, with their blocks. Their size in bytes does not grow with n."""

import base64
import struct
import zlib
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from certify.report.markup import Html, tag, typeset

Rows = Sequence[Sequence[int]]

_MOST_CELLS = 512
_PIXELS = 1024
_LARGEST_DOT = 24
_MOST_LINES = 64
_MOST_LABELS = 24
_FLATTEST = 24
# Mid-tones, which show on a light page and on a dark one.
_COLOURS = {"x": (47, 111, 222), "z": (217, 95, 36)}
_FAINTEST = 150


class Blocks(NamedTuple):
    """Square blocks of this side, with a label for each block column."""

    size: int
    labels: Sequence[str]
    rows: bool = True
    """Whether the rows fall into blocks too, as those of a basis from elimination do not."""


def matrix_figure(title: str, side: str, rows: Rows, n: int, blocks: Blocks | None) -> Html:
    caption = [tag(f"b.{side}", typeset(title)), f" {len(rows):,} × {n:,}, of total weight {sum(map(len, rows)):,}"]
    if not rows:
        return tag("figure", tag("figcaption", caption))
    height = min(max(len(rows), n / _FLATTEST), n)
    shades = _shades(rows, n, min(len(rows), max(1, round(_MOST_CELLS * height / n))))
    if shades.shape != (len(rows), n):
        caption.append(
            f"; a dot stands for about {len(rows) / shades.shape[0]:.3g} × {n / shades.shape[1]:.3g} entries"
        )
    source = "data:image/png;base64," + base64.b64encode(_png(shades, _COLOURS[side])).decode()
    image = tag("image", href=source, width=n, height=len(rows), preserveAspectRatio="none")
    drawing = _drawing(f"The ones of {title}", image, n, len(rows), blocks, f"aspect-ratio:{n}/{height:.6g}")
    return tag("figure", tag("figcaption", caption), drawing)


def word_strip(side: str, word: Sequence[int], n: int, blocks: Blocks | None) -> Html:
    places = sorted({qubit * _PIXELS // n: qubit for qubit in word}.values())
    ticks = tag(f"path.ticks.{side}", d="".join(f"M{qubit}.5 .15V.85" for qubit in places))
    return _drawing("Where the witness lies", ticks, n, 1, blocks, "height:2.4rem")


def _drawing(label: str, content: Html, width: int, height: int, blocks: Blocks | None, style: str) -> Html:
    lines, ruler = "", Html()
    if blocks is None and width <= _MOST_LINES:
        blocks = Blocks(1, [str(qubit) for qubit in range(width)])
    if blocks is not None:
        if len(blocks.labels) <= _MOST_LINES:
            lines += "".join(f"M{x} 0V{height}" for x in range(blocks.size, width, blocks.size))
        if blocks.rows and height <= _MOST_LINES * blocks.size:
            lines += "".join(f"M0 {y}H{width}" for y in range(blocks.size, height, blocks.size))
        if len(blocks.labels) <= _MOST_LABELS:
            ruler = tag("div.ruler", [tag("span", text) for text in blocks.labels])
    picture = tag(
        "svg",
        content,
        tag("path.grid", d=lines),
        viewBox=f"0 0 {width} {height}",
        preserveAspectRatio="none",
        role="img",
        aria_label=label,
        style=style,
    )
    return tag("div", ruler, picture, style=f"max-width:{width * _LARGEST_DOT}px")


def _shades(rows: Rows, n: int, height: int) -> NDArray[np.uint8]:
    """The opacity of each dot. A single one is always visible, and more are darker."""
    width = min(n, _MOST_CELLS)
    columns = np.fromiter(chain.from_iterable(rows), dtype=np.int64) * width // n
    starts = np.repeat(np.arange(len(rows)) * height // len(rows) * width, [len(row) for row in rows])
    counts = np.bincount(starts + columns, minlength=height * width).reshape(height, width)
    shades = np.where(counts > 0, _FAINTEST + (255 - _FAINTEST) * np.sqrt(counts / max(counts.max(), 1)), 0)
    # Few distinct shades compress well.
    return np.asarray(shades // 15 * 15, dtype=np.uint8)


def _png(shades: NDArray[np.uint8], colour: tuple[int, int, int]) -> bytes:
    """One colour at 256 opacities. Dots are enlarged here, because a browser would blur them."""
    scale = min(-(-_PIXELS // max(shades.shape)), 2 * _LARGEST_DOT)
    pixels = shades.repeat(scale, axis=0).repeat(scale, axis=1)

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    return b"".join(
        (
            b"\x89PNG\r\n\x1a\n",
            chunk(b"IHDR", struct.pack(">IIBBBBB", pixels.shape[1], pixels.shape[0], 8, 3, 0, 0, 0)),
            chunk(b"PLTE", bytes(colour) * 256),
            chunk(b"tRNS", bytes(range(256))),
            chunk(b"IDAT", zlib.compress(np.pad(pixels, ((0, 0), (1, 0))).tobytes())),
            chunk(b"IEND", b""),
        )
    )
