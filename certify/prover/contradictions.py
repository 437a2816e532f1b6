"""Compares what a file claims of its code with what was proved."""

from certify.formats.claims import Claims
from certify.prover.certificate import Certificate


def contradictions(claims: Claims, certificate: Certificate) -> list[str]:
    found = [
        f"{symbol} = {claimed} is claimed, but {symbol} = {proved}"
        for symbol, claimed, proved in (("n", claims.n, certificate.n), ("k", claims.k, certificate.k))
        if claimed is not None and claimed != proved
    ]
    found += claims.conflicts
    if (distance := certificate.distance) is None:
        return found + [f"d = {claims.d} is claimed, but a code with k = 0 has no distance"] * bool(claims.d)
    sides = (("d", claims.d, distance), ("d_X", claims.d_x, distance.x), ("d_Z", claims.d_z, distance.z))
    for symbol, claimed, interval in sides:
        if claimed is None or interval is None or interval.lower <= claimed <= interval.upper:
            continue
        # A lighter logical leaves an upper bound true. Yet a code is known by its d, so that one is reported.
        if claimed > interval.upper and not claims.exact and symbol != "d":
            continue
        stated = f"{symbol} = {claimed} is claimed" + " as an upper bound" * (not claims.exact)
        found.append(f"{stated}, but {interval.describe(symbol)}")
    return found
