"""An enumeration as a checkpoint stores it."""

import math
from collections.abc import Iterator

from certify.distance.batched import UnusablePlanError, are_words, require
from certify.distance.checkpoint import PlanData, fingerprint
from certify.distance.information_sets.batches import MOST_SHARES, BatchSize, batch_size
from certify.distance.information_sets.costs import MOST_SYMBOLS, Cut
from certify.distance.information_sets.orders import SiteOrder
from certify.distance.information_sets.planning import Enumeration, EnumerationPlanner
from certify.distance.information_sets.sites import Sites
from certify.distance.tuning import Tuning


def write_enumeration(enumeration: Enumeration, size: BatchSize, sites: Sites) -> PlanData:
    batches = {"batch_starts": size.starts, "shares": size.shares, "batches": size.count_of(enumeration)}
    return {"sites": sites.groups} | vars(enumeration.measured.order) | vars(enumeration.cut) | batches


def read_batch_size(data: PlanData) -> BatchSize:
    return BatchSize(data["batch_starts"], data["shares"])


def read_enumeration(data: PlanData, limit: int, planner: EnumerationPlanner) -> Enumeration:
    sites, size = planner.sites, read_batch_size(data)
    if data["sites"] != sites.groups:
        raise UnusablePlanError("this release groups the columns into other sites")
    order = SiteOrder(data["cycle"], data["spare"], data["starts"], data["rotation"])
    cut = Cut(limit, data["head"], data["tail"], float(data["cost"]), float(data["table_cost"]))
    placed = tuple(sorted(order.cycle + order.spare))
    require(len(placed) == sites.count and are_words([placed], sites.count) and 0 < limit <= sites.count)
    require(are_words([(cut.head,), (cut.tail,)], MOST_SYMBOLS + 1) and 0 < cut.cost < math.inf)
    require(are_words([(order.starts - 1,)], len(order.cycle)) and are_words([(size.shares - 1,)], MOST_SHARES))
    require(isinstance(size.starts, int) and size.starts > 0)
    enumeration = Enumeration(planner.measured(order), cut)
    require(size.count_of(enumeration) == data["batches"])
    return enumeration


def old_enumerations(limit: int, planner: EnumerationPlanner, tuning: Tuning) -> Iterator[tuple[str, PlanData]]:
    """Every order that the planner can find, with the hash under which version 2 saved its work."""
    for measured in planner.every_order() if 0 < limit <= planner.sites.count else ():
        if cut := measured.cut(limit):
            enumeration, order = Enumeration(measured, cut), measured.order
            size = batch_size(enumeration, tuning)
            # Costs had another unit, so a size that lies on a whole number may have been rounded either way.
            for starts, shares in (size, *(near for step in (-1, 1) for near in _moved(size, step))):
                old_hash = fingerprint([order.cycle, order.starts, cut.head, cut.tail, starts, shares])
                yield old_hash, write_enumeration(enumeration, BatchSize(starts, shares), planner.sites)


def _moved(size: BatchSize, step: int) -> list[BatchSize]:
    return [near for near in (BatchSize(size.starts + step, 1), BatchSize(1, size.shares + step)) if min(near) > 0]
