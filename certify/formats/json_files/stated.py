"""What a JSON object says of its code, under the same keys whatever form the code has."""

from certify.formats.json_files.json_text import Document, lookup, whole_number
from certify.formats.source import Claims


def claims_of(document: Document) -> Claims:
    """The longer keys are those of the `qec` package. Case matters, since `N` and `D` mean other things."""
    distance = lookup(document, "distance")
    sides = {f"d_{side}": lookup(distance, side) for side in "XZ"}
    confidence = {name: str(lookup(side, "confidence")).strip().lower() for name, side in sides.items()}
    d = _first_number(lookup(distance, "d"), distance, document.get("d"), document.get("code_distance"))
    is_called_exact = d is not None and document.get("distance_status") == "exact"
    return Claims(
        n=_first_number(document.get("n"), document.get("physical_qubit_count")),
        k=_first_number(document.get("k"), document.get("logical_qubit_count")),
        d=d,
        d_x=_first_number(lookup(sides["d_X"], "value"), document.get("x_code_distance")),
        d_z=_first_number(lookup(sides["d_Z"], "value"), document.get("z_code_distance")),
        exact=is_called_exact or set(confidence.values()) == {"exact"},
        upper_bounds=tuple(name for name, word in confidence.items() if word == "upper_bound"),
    )


def _first_number(*values: object) -> int | None:
    return next((number for number in map(whole_number, values) if number is not None), None)
