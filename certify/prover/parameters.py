"""How the parameters of each kind of input are written."""

from certify.interval import Interval


def format_sizes(kind: str, *sizes: int | None) -> str:
    listed = ",".join(str(size) for size in sizes if size is not None)
    return f"[{listed}]" if kind == "classical" else f"[[{listed}]]"


def format_parameters(
    kind: str, n: int | None, k: int | None, gauge_qubits: int | None, distance: Interval | None
) -> str:
    """Such as [[7,1,3]], [7,4,3], [[9,1,4,3]] or d = 5. An interval never reads as an exact distance."""
    known = "no distance" if distance is None else distance.describe()
    if kind == "circuit":
        return known
    if distance is not None and distance.exact:
        return format_sizes(kind, n, k, gauge_qubits, distance.lower)
    # [[n,k,r]] would read as a distance of r.
    gauge = "" if gauge_qubits is None else f"r = {gauge_qubits} and "
    return f"{format_sizes(kind, n, k)} with {gauge}{known}"
