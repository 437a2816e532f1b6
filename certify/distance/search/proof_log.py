"""Writes the search log of docs/format.md by walking an exhausted tree again, as far down as there is room for."""

import base64
import math
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from certify.distance.search.batches import FRONTIER_NUMBERS, MOST_SUBTREES, find_cut
from certify.distance.search.engine import MAX_LIMIT, NO_CUT, Outcome, Path, SearchEnding, Tree
from certify.distance.tuning import Tuning
from certify.runtime.stop import Stop
from certify.runtime.workers import Workers

# Two records of the format.
REPLAY = b"\x01"
PIECE = b"\x02"
# Within the format's limits.
CHUNK_BYTES = 1 << 20
MOST_PIECE_BYTES = 16 << 20
# The memory for a log that is not spooled.
MOST_BOUNDED_BYTES = 256 << 20
# No log was seen to shrink more than this, so a longer one is not worth compressing.
BEST_COMPRESSION = 8
# Nor was a whole tree seen to take less room than this, or a level to be less than this much longer than the last.
LEAST_CHARACTERS_PER_NODE = 1
LEAST_GROWTH = 2.5
# Enough to tell how well the records compress.
SAMPLE_BYTES = 1 << 16
# Higher levels of zlib take far longer for a few percent.
COMPRESSION_LEVEL = 4
# A job compresses its pieces together, and one alone would compress badly.
FULL_PIECES_PER_JOB = 16
# Each job starts again from the roots, so a level of a bounded log is cut into few.
JOBS_PER_LEVEL = 4
LEAST_PIECES_PER_JOB = 16


class LogStoppedError(Exception):
    """The run was stopped before its full log was written."""


class _TooLargeError(Exception):
    pass


def bounded_log(tree: Tree, nodes: int, size: int, workers: Workers, tuning: Tuning) -> tuple[list[str], bool]:
    """Chunks of at most `size` characters, and whether they hold the whole tree. The roots are always written."""
    usual = min(nodes // tuning.nodes_per_piece, tuning.usual_most_pieces)
    piece_cut, _ = find_cut(tree, max(usual, min(nodes // tuning.nodes_per_large_piece, MOST_SUBTREES)))
    gaps, paths = _trunk(tree, tree.roots.paths, piece_cut, MOST_BOUNDED_BYTES)
    capacity = min(size * BEST_COMPRESSION + 64, MOST_BOUNDED_BYTES)
    each = max(LEAST_PIECES_PER_JOB, math.ceil(len(paths) / JOBS_PER_LEVEL))
    groups = [paths[start : start + each] for start in range(0, len(paths), each)]

    def records_down_to(cut: int) -> bytes:
        if piece_cut is not None and cut >= piece_cut:
            return _checked(tree.log(tree.roots.paths, cut, capacity)).log
        run_each = workers.executor.map if len(groups) > 1 else map
        parts = run_each(lambda group: _checked(tree.log(group, cut, capacity)), groups)
        pieces, room = [], capacity
        for part in parts:
            if (room := room - len(part.log)) < 0:
                raise _TooLargeError
            pieces += [_piece(part.log[start:end]) for start, end in pairwise([0, *part.ends])]
        return _interleave(gaps, pieces)

    with suppress(_TooLargeError):
        if nodes * LEAST_CHARACTERS_PER_NODE < size and (chunks := _chunks_within(records_down_to(NO_CUT), size)):
            return chunks, True
    # Each level is some times longer than the last. One that is unlikely to fit is not even written.
    levels = [REPLAY * len(tree.roots.words)]
    with suppress(_TooLargeError):
        for cut in reversed(range(tree.limit)):
            levels.append(records_down_to(cut))
            if len(levels[-1]) * LEAST_GROWTH > size and _length_in_file(levels[-1]) * LEAST_GROWTH > size:
                break
    fitting = filter(None, (_chunks_within(records, size) for records in reversed(levels)))
    return next(fitting, None) or list(to_chunks(levels[0])), False


def _length_in_file(records: bytes) -> float:
    """Estimated from a part of the records."""
    part = records[:SAMPLE_BYTES]
    return sum(map(len, to_chunks(part))) * len(records) / len(part)


def full_log(tree: Tree, nodes: int, workers: Workers, stop: Stop, tuning: Tuning) -> Iterator[tuple[float, list[str]]]:
    """Chunks with no Replay, a few at a time, each with the fraction that is written."""
    cut, _ = find_cut(tree, min(nodes // tuning.nodes_per_piece, MOST_SUBTREES))
    gaps, paths = _trunk(tree, tree.roots.paths, cut, MOST_BOUNDED_BYTES)

    def write(start: int, halt: Stop) -> list[str]:
        group = range(start, min(start + FULL_PIECES_PER_JOB, len(paths)))
        return list(to_chunks(b"".join(gaps[index] + _whole(tree, paths[index], halt) for index in group)))

    starts = range(0, len(paths), FULL_PIECES_PER_JOB)
    written = 0
    for written, chunks in enumerate(workers.in_order(write, ((start,) for start in starts), stop), 1):
        yield written / len(starts), chunks
    if written < len(starts):
        raise LogStoppedError
    yield 1.0, list(to_chunks(gaps[-1]))


def _whole(tree: Tree, path: Path, stop: Stop) -> bytes:
    """A subtree as one piece or, if it is too large for that, as a piece for each child."""
    try:
        return _piece(_checked(tree.log([path], NO_CUT, MOST_PIECE_BYTES, stop)).log)
    except _TooLargeError:
        gaps, children = _trunk(tree, [path], MAX_LIMIT, MOST_PIECE_BYTES)
        return _interleave(gaps, [_whole(tree, child, stop) for child in children])


def _trunk(tree: Tree, paths: list[Path], cut: int | None, capacity: int) -> tuple[list[bytes], list[Path]]:
    """The subtrees at the cut, and the records before, between and after them."""
    if cut is None:
        return [b""] * (len(paths) + 1), paths
    trunk = _checked(tree.split(paths, cut, max(capacity, FRONTIER_NUMBERS), logged=True))
    places = [0, *(subtree.place for subtree in trunk.frontier), len(trunk.log)]
    return [trunk.log[start:end] for start, end in pairwise(places)], [subtree.path for subtree in trunk.frontier]


def _checked(outcome: Outcome) -> Outcome:
    if outcome.status is SearchEnding.TOO_LARGE:
        raise _TooLargeError
    if outcome.status is SearchEnding.STOPPED:
        raise LogStoppedError
    if outcome.status is not SearchEnding.EXHAUSTED:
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


def to_chunks(records: bytes) -> Iterator[str]:
    for start in range(0, len(records), CHUNK_BYTES):
        yield "z:" + base64.b64encode(zlib.compress(records[start : start + CHUNK_BYTES], COMPRESSION_LEVEL)).decode()


def _chunks_within(records: bytes, size: int) -> list[str] | None:
    chunks = []
    for chunk in to_chunks(records):
        chunks.append(chunk)
        if (size := size - len(chunk)) < 0:
            return None
    return chunks
