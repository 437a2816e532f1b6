"""How a check fails, and how a long one is stopped."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Any, TypeVar

Item = TypeVar("Item")
Json = Any  # a part of a certificate. The mathematics meets it only once its shape has been checked

EXIT_STATUS = {"verified": 0, "rejected": 1, "unreadable": 2, "incomplete": 3}


class Failure(Exception):
    """The run ended without a proof. Plain failures say nothing about the certificate."""

    status = "incomplete"


class Rejected(Failure):
    """A claim is false, or its proof is wrong."""

    status = "rejected"


class Unreadable(Failure):
    """The file is not a certificate, or is past a limit."""

    status = "unreadable"


def require(condition: object, reason: str, failure: type[Failure] = Rejected) -> None:
    """Every check of the verifier is a call to this function."""
    if not condition:
        raise failure(reason)


# The pulse shows progress, and raises Failure when it is time to stop.
PULSE: ContextVar[Callable[[], None]] = ContextVar("pulse")


def paced(items: Iterable[Item]) -> Iterator[Item]:
    """The same items, with a pulse before each. Long loops go through here."""
    pulse = PULSE.get(lambda: None)
    for item in items:
        pulse()
        yield item
