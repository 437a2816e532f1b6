"""The distinct symptoms of a `stim.DetectorErrorModel`.

Stim has already parsed the model. Its printed form is read here, since that has one spelling for everything, and is
far quicker to walk than its Python objects.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from certify.algebra.words import Matrix, Word
from certify.codes.error_model import MAX_DETECTORS, MAX_FAULTS, MAX_FLIPS, MAX_OBSERVABLES, check_size

MAX_PASSES = 4_194_304
MAX_SHIFT = 1 << 32

_UNROLLED = "once repeat blocks are written out"
_IMPOSSIBLE = ("error(0)", "error(-0)")
# Added to an observable's number, to put it after every detector that Stim can name.
_OBSERVABLE = 1 << 62


class _TargetNumbers(dict[str, int]):
    """Converts each name, such as D7 or L0, only once."""

    def __missing__(self, name: str) -> int:
        self[name] = int(name[1:]) + (_OBSERVABLE if name[0] == "L" else 0)
        return self[name]


@dataclass
class _Block:
    """The whole model or a repeat block. The counts are for one pass through it, with the blocks inside it."""

    repeats: int = 1
    errors: list[tuple[int, Word]] = field(default_factory=list)
    """The targets of each error outside inner blocks, after the shift at which it stands."""
    inner: list[tuple[int, "_Block"]] = field(default_factory=list)
    """Each inner block, after the shift at which it starts."""
    shift: int = 0
    error_count: int = 0
    flip_count: int = 0
    pass_count: int = 1

    def add_error(self, targets: Word) -> None:
        if targets:
            self.errors.append((self.shift, targets))
            self.error_count += 1
            self.flip_count += len(targets)

    def add_block(self, block: "_Block") -> None:
        self.inner.append((self.shift, block))
        self.shift += block.repeats * block.shift
        self.error_count += block.repeats * block.error_count
        self.flip_count += block.repeats * block.flip_count
        self.pass_count += block.repeats * block.pass_count

    def passes(self, start: int) -> Iterator[tuple[int, "_Block"]]:
        """Each pass through this block or one inside it, after the detector at which it starts."""
        for repeat in range(self.repeats if self.error_count else 0):
            first = start + repeat * self.shift
            yield first, self
            for shift, block in self.inner:
                yield from block.passes(first + shift)


def faults_of(printed: str, detectors: int, observables: int) -> Matrix:
    """The faults of an `ErrorModel`. A suggested decomposition, written with `^`, is still one fault."""
    whole = _read_blocks(printed)
    check_size(whole.pass_count - 1, "passes through repeat blocks", MAX_PASSES)
    check_size(whole.error_count, f"errors {_UNROLLED}", MAX_FAULTS)
    check_size(whole.flip_count, f"targets of errors {_UNROLLED}", MAX_FLIPS)
    check_size(whole.shift, "detectors skipped by shift_detectors", MAX_SHIFT)
    check_size(detectors, "detectors", MAX_DETECTORS)
    check_size(observables, "observables", MAX_OBSERVABLES)

    # All faults share one integer object for each number, which saves most of their memory.
    numbers = list(range(detectors + observables))
    to_observable = detectors - _OBSERVABLE
    faults: list[Word] = []
    for first, block in whole.passes(0):
        for shift, targets in block.errors:
            shift += first
            faults.append(tuple([numbers[each + (shift if each < _OBSERVABLE else to_observable)] for each in targets]))
    # Stim's errors come nearly sorted, so sorting first is quicker than going through a set.
    faults.sort()
    return tuple(dict.fromkeys(faults))


def _read_blocks(text: str) -> _Block:
    open_blocks = [_Block()]
    number_of = _TargetNumbers().__getitem__
    for line in text.split("\n"):
        name, *targets = line.replace("^", "").split() or [""]
        if name.startswith("error("):
            if name not in _IMPOSSIBLE:
                open_blocks[-1].add_error(_odd_entries(sorted(map(number_of, targets))))
        elif name.startswith("shift_detectors"):
            open_blocks[-1].shift += int(targets[-1])
        elif name == "repeat":
            open_blocks.append(_Block(repeats=int(targets[0])))
        elif name == "}":
            block = open_blocks.pop()
            open_blocks[-1].add_block(block)
    return open_blocks[0]


def _odd_entries(entries: list[int]) -> Word:
    """A target that is named twice is flipped back."""
    if len(set(entries)) == len(entries):
        return tuple(entries)
    odd: list[int] = []
    for entry in entries:
        if odd and odd[-1] == entry:
            odd.pop()
        else:
            odd.append(entry)
    return tuple(odd)
