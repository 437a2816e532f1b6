"""The proof methods that the solver knows. A new rule is added here."""

from functools import partial

from certify.distance.bounds import MethodMaker, Methods
from certify.distance.cycles import CycleMethod
from certify.distance.disjoint_forms import DisjointFormsMethod
from certify.distance.information_sets.method import InformationSetsMethod
from certify.distance.information_sets.small_kernel import SmallKernelMethod
from certify.distance.projection.fold_method import FoldRounds
from certify.distance.projection.project import DropRedundantChecks, KeepReachedChecks
from certify.distance.projection.split import SplitMethod
from certify.distance.projection.widen import WidenMethod
from certify.distance.search.method import SearchMethod
from certify.distance.trellis.method import TrellisMethod

_EXHAUSTIVE: list[MethodMaker] = [SearchMethod, InformationSetsMethod, DisjointFormsMethod, TrellisMethod]

# A problem is split, each part keeps one basis, and that is folded. Any of the three may find nothing to do.
_FOLDED = Methods([CycleMethod], _EXHAUSTIVE)
_FOLD = partial(FoldRounds, inner=_FOLDED)
_ONE_BASIS = Methods([CycleMethod, _FOLD], _EXHAUSTIVE)
_KEEP_ONE_BASIS = partial(KeepReachedChecks, inner=_ONE_BASIS)
_PART = Methods([CycleMethod, _KEEP_ONE_BASIS, _FOLD], _EXHAUSTIVE)
_SPLIT = partial(SplitMethod, inner=_PART)
# Only a problem that does not split as it is gets more observables, with which it may.
_WIDEN = partial(WidenMethod, inner=Methods([_SPLIT], []))
_THIN = partial(DropRedundantChecks, inner=Methods([CycleMethod], []))
METHODS = Methods([CycleMethod, _THIN, SmallKernelMethod, _SPLIT, _WIDEN, _KEEP_ONE_BASIS, _FOLD], _EXHAUSTIVE)
