"""What a JSON object says of its code, under the same keys whatever form the code has."""

from certify.formats.claims import Claims
from certify.formats.json_files.json_text import Document, lookup, whole_number


def claims_of(document: Document) -> Claims:
    """The longer keys are those of the `qec` package. Case matters, since `N` and `D` mean other things."""
    distance = lookup(document, "distance")
    sides = {f"d_{side}": lookup(distance, side) for side in "XZ"}
    confidence = {name: str(lookup(side, "confidence")).strip().lower() for name, side in sides.items()}
    stated = {
        "n": _numbers(document.get("n"), document.get("physical_qubit_count")),
        "k": _numbers(document.get("k"), document.get("logical_qubit_count")),
        "d": _numbers(lookup(distance, "d"), distance, document.get("d"), document.get("code_distance"), least=1),
        "d_x": _numbers(lookup(sides["d_X"], "value"), document.get("x_code_distance"), least=1),
        "d_z": _numbers(lookup(sides["d_Z"], "value"), document.get("z_code_distance"), least=1),
    }
    is_called_exact = bool(stated["d"]) and document.get("distance_status") == "exact"
    n, k, d, d_x, d_z = (next(iter(values), None) for values in stated.values())
    return Claims(
        n,
        k,
        d,
        d_x,
        d_z,
        exact=is_called_exact or set(confidence.values()) == {"exact"},
        upper_bounds=tuple(name for name, word in confidence.items() if word == "upper_bound"),
        conflicts=tuple(
            f"the code's file claims both {name} = {values[0]} and {name} = {values[1]}"
            for name, values in stated.items()
            if len(values) > 1 and name in ("n", "k", "d")
        ),
    )


def _numbers(*values: object, least: int = 0) -> list[int]:
    """The different ones. A distance of 0 or -1 stands for one that is unknown."""
    numbers = (number for number in map(whole_number, values) if number is not None and number >= least)
    return list(dict.fromkeys(numbers))
