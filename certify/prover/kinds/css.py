"""A CSS code: its two sides, with a basis and the algebra of its recipe."""

from functools import partial

from certify.codes.css import SIDES
from certify.codes.reductions import side_problem
from certify.distance.structure import ProofOptions
from certify.formats.source import Source
from certify.prover.kinds.css_algebra import algebraic_parts
from certify.prover.kinds.css_basis import choose_basis
from certify.prover.kinds.reduced import Reduced
from certify.prover.rules import HIGHEST_SURCHARGE_OF_VERSION_2
from certify.runtime.stop import Stop

# A search that keeps to these fits the first two versions of the format, which more verifiers read.
OPTIONS = ProofOptions(search_first=True, roots_everywhere=True, highest_surcharge=HIGHEST_SURCHARGE_OF_VERSION_2)


def reduce_css(source: Source, lighten: bool, stop: Stop, keeps_to_seeds: bool = False) -> Reduced:
    code = source.css_code()
    chosen = choose_basis(source, lighten, stop, keeps_to_seeds)
    sides = SIDES if chosen.basis.k else ()
    return Reduced(
        kind="css",
        n=code.n,
        k=chosen.basis.k,
        problems={side: side_problem(code, chosen.basis, side) for side in sides},
        labels={side: f"the {side.upper()} side" for side in sides},
        write_parts=partial(algebraic_parts, code, chosen.basis, chosen.construction),
        hints=chosen.hints,
        options=OPTIONS,
        remarks=chosen.construction.remarks if chosen.construction else (),
    )
