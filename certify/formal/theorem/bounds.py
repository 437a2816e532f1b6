"""Plans the lemmas for a lower bound. They follow the definition of a `problem`, and end with its `bound`."""

from __future__ import annotations

from collections.abc import Iterator

from ...verifier.verify import Json, Matrix, Problem, count_ones
from ..hints.disjoint_forms import disjoint_forms_hint
from ..hints.project import project_hint
from ..hints.split import parts_of, split_hint
from ..hints.trellis import trellis_hint
from .cycle import plan_cycle
from .plans import LemmaPlan, in_namespace, jobs_lemmas, one_lemma, require_memory, sped_up
from .search import plan_search
from .terms import definition, listed, term

STEPS_TO_ADD_A_ONE = 10  # in a sum of sparse rows


def plan_bound(problem: Problem, lower: int, proof: Json) -> LemmaPlan:
    planners = {
        "trivial": _plan_trivial,
        "project": _plan_project,
        "split": _plan_split,
        "widen": _plan_split,
        "cycle": plan_cycle,
        "disjoint_forms": _plan_disjoint_forms,
        "trellis": _plan_trellis,
        "information_sets": _plan_information_sets,
        "search": plan_search,
    }
    return planners[proof["rule"]](problem, lower, proof)


def _summing_steps(rows: Matrix) -> float:
    """The jobs look rows up in an array, which the kernel has to walk."""
    return one_lemma(len(rows) ** 2 / 2 + STEPS_TO_ADD_A_ONE * count_ones(rows))


def _by_jobs(rule: str, arguments: str, lower: int, further_facts: str = "") -> Iterator[str]:
    """The kernel runs the jobs of the compiled checker."""
    yield sped_up("jobs", f"{rule}.jobs {arguments}", [f"{rule}.jobs", "areDistinct_eq"])
    yield from jobs_lemmas("jobs.1", 3)
    argument = f"{rule}.sound (pass_of_eq jobs.2 passed){further_facts}"
    yield f"theorem bound : problem.AtLeast {lower} :=\n  {argument}"


def _modules(rule: str, *inner: LemmaPlan) -> list[str]:
    return [f"Rules.{rule}", "Kernel.Distinct", *(module for plan in inner for module in plan.modules)]


def _plan_trivial(_problem: Problem, lower: int, _proof: Json) -> LemmaPlan:
    return LemmaPlan(0, _modules("Trivial"), lambda: _by_jobs("Trivial", str(lower), lower))


def _plan_disjoint_forms(problem: Problem, lower: int, proof: Json) -> LemmaPlan:
    def lemmas() -> Iterator[str]:
        yield definition("hint", "DisjointForms.Hint", term(disjoint_forms_hint(problem, proof)))
        yield from _by_jobs("DisjointForms", f"problem {lower} hint", lower)

    return LemmaPlan(lower * _summing_steps(problem.rows), _modules("DisjointForms"), lemmas)


def _plan_trellis(problem: Problem, lower: int, proof: Json) -> LemmaPlan:
    hint: Json = trellis_hint(problem, lower, proof)
    flips = lower * count_ones(problem.rows)
    require_memory(flips * 2 ** hint[0])  # a flip makes about eight sets of patterns

    def lemmas() -> Iterator[str]:
        yield definition("hint", "Trellis.Hint", term(hint))
        yield from _by_jobs("Trellis", f"problem {lower} hint", lower)

    return LemmaPlan(one_lemma(_summing_steps(problem.rows) + 4 * flips), _modules("Trellis"), lemmas)


def _plan_information_sets(problem: Problem, lower: int, proof: Json) -> LemmaPlan:
    """Its tables are beyond the kernel, so a search takes its place, with the rotation as a symmetry."""
    symmetries = [proof["rotation"]["permutation"]] if proof["rotation"] else []
    limit = (lower - 1) // 2 * 2 if proof["parity"] else lower - 1
    columns = sorted({column for row in problem.observables for column in row}) if limit else []
    search = {"parity": proof["parity"], "symmetries": symmetries, "derived": [], "roots": [[each] for each in columns]}
    return plan_search(problem, lower, search | {"null_words": [], "null_word_images": False, "surcharges": None})


def _plan_project(problem: Problem, lower: int, proof: Json) -> LemmaPlan:
    hint, smaller = project_hint(problem, proof)
    steps = one_lemma(_summing_steps(problem.rows) + smaller.width**2 / 2)
    inner = plan_bound(smaller, lower, proof["proof"])

    def lemmas() -> Iterator[str]:
        yield definition("projection", "Project.Hint", term(hint))
        yield from in_namespace("Smaller", "projection.problem", inner)
        yield from _by_jobs("Project", "problem projection", lower, " Smaller.bound")

    return LemmaPlan(steps + inner.steps, _modules("Project", inner), lemmas)


def _plan_split(problem: Problem, lower: int, proof: Json) -> LemmaPlan:
    parts = parts_of(problem, lower, proof)
    plans = [plan_bound(*part) for part in parts]

    def lemmas() -> Iterator[str]:
        for index, (part, plan) in enumerate(zip(parts, plans, strict=True)):
            yield definition(f"part{index}", "Split.Part", term((part.problem.observables, part.lower)))
            yield definition(f"problem{index}", "Problem", f"part{index}.problem problem")
            yield from in_namespace(f"Part{index}", f"problem{index}", plan)
        yield definition("parts", "List Split.Part", listed(f"part{index}" for index in range(len(parts))))
        yield definition("sums", "List (List Nat)", term(split_hint(problem, proof)))
        bounds = "".join(f" <|\n  List.forall_mem_cons.2 <| And.intro Part{index}.bound" for index in range(len(parts)))
        yield from _by_jobs("Split", f"problem {lower} sums parts", lower, f"{bounds} <| List.forall_mem_nil _")

    return LemmaPlan(
        _summing_steps(problem.rows) + sum(plan.steps for plan in plans), _modules("Split", *plans), lemmas
    )
