"""A code's rows in words, for the terminal and for notebooks."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def describe_rows(rows: Sequence[Sequence[int]], noun: str) -> str:
    if not rows:
        return f"no {noun}s"
    least, most = min(map(len, rows)), max(map(len, rows))
    return f"{counted(len(rows), noun)} of weight {least}" + f" to {most}" * (most > least)
