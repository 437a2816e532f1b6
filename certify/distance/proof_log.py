"""Writes the search log of docs/format.md by walking an exhausted tree again, as far down as there is room for."""

import base64
import ctypes
import zlib
from collections.abc import Iterator, Sequence
from itertools import pairwise

from certify.distance.engine import MAX_LIMIT, NO_CUT, Outcome, Path, Status, Tree
from certify.distance.subtrees import FRONTIER_NUMBERS, MOST_SUBTREES, find_cut
from certify.distance.workers import Workers

REPLAY = b"\x01"
PIECE = b"\x02"
CHUNK_BYTES = 1 << 20
MOST_PIECE_BYTES = 16 << 20
MOST_BOUNDED_BYTES = 256 << 20
# No log was seen to shrink more than this, so a longer one is not worth compressing.
BEST_COMPRESSION = 8
NODES_PER_PIECE = 20_000
USUAL_MOST_PIECES = 2_000
NODES_PER_LARGE_PIECE = 50_000_000
FULL_PIECES_PER_JOB = 16


class LogStoppedError(Exception):
    """The run was stopped before its full log was written."""


class _TooLargeError(Exception):
    pass


def bounded_log(tree: Tree, nodes: int, size: int) -> tuple[list[str], bool]:
    """Chunks of at most `size` characters in all, and whether they need no replay. The roots are always written."""
    wanted = max(min(nodes // NODES_PER_PIECE, USUAL_MOST_PIECES), min(nodes // NODES_PER_LARGE_PIECE, MOST_SUBTREES))
    piece_cut, _ = find_cut(tree, wanted)
    capacity = min(size * BEST_COMPRESSION + 64, MOST_BOUNDED_BYTES)
    fitting: list[tuple[int, bytes]] = []
    # A tree with so few nodes is likely to fit whole.
    for cut in [NO_CUT] * (nodes < size / 2) + list(reversed(range(NO_CUT, tree.limit))):
        try:
            records = _records(tree, piece_cut, cut, capacity)
        except _TooLargeError:
            if cut == NO_CUT and not fitting:
                continue
            break
        if cut == NO_CUT and (chunks := _chunks_within(records, size)) is not None:
            return chunks, True
        fitting += [(cut, records)] * (cut != NO_CUT)
    for _, records in reversed(fitting):
        if (chunks := _chunks_within(records, size)) is not None:
            return chunks, False
    return list(_chunks(REPLAY * len(tree.roots.words))), False


def full_log(tree: Tree, nodes: int, workers: Workers, stop: ctypes.c_int) -> Iterator[tuple[float, list[str]]]:
    """Chunks with no Replay, a few at a time, each with the fraction that is written."""
    cut, _ = find_cut(tree, min(nodes // NODES_PER_PIECE, MOST_SUBTREES))
    gaps, paths = _trunk(tree, tree.roots.paths, cut, MOST_BOUNDED_BYTES)

    def write(start: int, halt: ctypes.c_int) -> list[str]:
        group = range(start, min(start + FULL_PIECES_PER_JOB, len(paths)))
        return list(_chunks(b"".join(gaps[index] + _whole(tree, paths[index], halt) for index in group)))

    starts = range(0, len(paths), FULL_PIECES_PER_JOB)
    written = 0
    for written, chunks in enumerate(workers.in_order(write, ((start,) for start in starts), stop), 1):
        yield written / len(starts), chunks
    if written < len(starts):
        raise LogStoppedError
    yield 1.0, list(_chunks(gaps[-1]))


def _whole(tree: Tree, path: Path, stop: ctypes.c_int) -> bytes:
    """A subtree as one piece or, if it is too large for that, as a piece for each child."""
    try:
        return _piece(_checked(tree.log([path], NO_CUT, MOST_PIECE_BYTES, stop)).log)
    except _TooLargeError:
        gaps, children = _trunk(tree, [path], MAX_LIMIT, MOST_PIECE_BYTES)
        return _interleave(gaps, [_whole(tree, child, stop) for child in children])


def _records(tree: Tree, piece_cut: int | None, replay_cut: int, capacity: int) -> bytes:
    if piece_cut is not None and replay_cut >= piece_cut:
        return _checked(tree.log(tree.roots.paths, replay_cut, capacity)).log
    gaps, paths = _trunk(tree, tree.roots.paths, piece_cut, capacity)
    below = _checked(tree.log(paths, replay_cut, capacity))
    return _interleave(gaps, [_piece(below.log[start:end]) for start, end in pairwise([0, *below.ends])])


def _trunk(tree: Tree, paths: list[Path], cut: int | None, capacity: int) -> tuple[list[bytes], list[Path]]:
    """The subtrees at the cut, and the records before, between and after them."""
    if cut is None:
        return [b""] * (len(paths) + 1), paths
    trunk = _checked(tree.split(paths, cut, max(capacity, FRONTIER_NUMBERS), logged=True))
    places = [0, *(subtree.place for subtree in trunk.frontier), len(trunk.log)]
    return [trunk.log[start:end] for start, end in pairwise(places)], [subtree.path for subtree in trunk.frontier]


def _checked(outcome: Outcome) -> Outcome:
    if outcome.status is Status.TOO_LARGE:
        raise _TooLargeError
    if outcome.status is Status.STOPPED:
        raise LogStoppedError
    if outcome.status is not Status.EXHAUSTED:
        raise RuntimeError(f"a tree that was exhausted holds the logical {outcome.word}")
    return outcome


def _interleave(gaps: Sequence[bytes], pieces: Sequence[bytes]) -> bytes:
    return b"".join(gap + piece for gap, piece in zip(gaps, [*pieces, b""], strict=True))


def _piece(records: bytes) -> bytes:
    if len(records) > MOST_PIECE_BYTES:
        raise _TooLargeError
    header = bytearray(PIECE)
    length = len(records)
    while length >= 128:
        header.append(length & 127 | 128)
        length >>= 7
    return bytes([*header, length]) + records


def _chunks(records: bytes) -> Iterator[str]:
    for start in range(0, len(records), CHUNK_BYTES):
        yield "z:" + base64.b64encode(zlib.compress(records[start : start + CHUNK_BYTES])).decode()


def _chunks_within(records: bytes, size: int) -> list[str] | None:
    chunks = []
    for chunk in _chunks(records):
        chunks.append(chunk)
        if (size := size - len(chunk)) < 0:
            return None
    return chunks
