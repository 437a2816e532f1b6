"""The entry of a code or a circuit that has no certificate: what can be computed without a search."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from certify.codes.basis import canonical_basis, validate_basis
from certify.codes.css import CSSCode
from certify.codes.error_model import ErrorModel
from certify.construction.build import construct
from certify.formats.source import Source
from certify.prover.kinds.css_algebra import algebraic_parts
from certify.prover.kinds.reducers import reduce_source
from certify.report.document import Json
from certify.report.entry import Entry
from certify.runtime.stop import Stop


def code_entry(name: str, source: Source) -> Entry:
    if isinstance(source.code, CSSCode):
        return replace(_css_entry(name, source, source.code), warnings=source.warnings)
    reduced = reduce_source(source, False, Stop())
    document: Json = {"kind": reduced.kind} | reduced.write_parts()
    if isinstance(source.code, ErrorModel):
        document["code"]["faults"] = source.code.faults
    remarks = _claim_remarks(asdict(source.claims), reduced.n, reduced.k)
    return Entry(name, "uncertified", document=document, remarks=tuple(remarks), warnings=source.warnings)


def _css_entry(name: str, source: Source, code: CSSCode) -> Entry:
    built = None if source.recipe is None else construct(source.recipe)
    remarks = list(built.remarks) if built else []
    if source.basis is not None and (built is None or source.basis != built.basis):
        validate_basis(code, source.basis)
        basis = source.basis
        origin = "that the cofactors of the two factors give" if basis is code.basis else "supplied"
        remarks.append(f"The basis is the one {origin}, which is canonical and complete.")
    elif built:
        basis = built.basis
    else:
        basis = canonical_basis(code)
        remarks.append("The basis comes from elimination over GF(2); `certify prove` looks for a lighter one.")
    remarks += _claim_remarks(asdict(source.claims), code.n, basis.k)
    return Entry(name, "uncertified", document=algebraic_parts(code, basis, built), remarks=tuple(remarks))


def _claim_remarks(claims: Mapping[str, Any], n: int | None, k: int | None) -> list[str]:
    remarks = [
        f"The file claims {key} = {claims[key]}, which is FALSE: {key} = {value}."
        for key, value in (("n", n), ("k", k))
        if claims[key] not in (None, value)
    ]
    if claims["d"] is not None:
        remarks.append(f"The file claims d {'=' if claims['exact'] else '≤'} {claims['d']}, which is not checked.")
    return remarks
