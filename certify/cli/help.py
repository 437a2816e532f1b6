"""What `certify --help` and each command's `--help` say."""

from typing import NamedTuple


class Command(NamedTuple):
    module: str
    summary: str
    usage: str
    examples: tuple[str, ...]


SUMMARY = "Exact distances of codes and circuits, with proofs that you can replay."
FIRST_STEPS = (
    "certify prove bb-144-12-12 -o cert.json",
    'certify verify cert.json --expect "[[144,12,12]]"',
    "certify help prove",
)

COMMANDS = {
    "list": Command("listing", "list the codes in the catalog", "[--json]", ("certify list",)),
    "prove": Command(
        "prove",
        "find a distance and write its certificate",
        "CODE... [options]",
        (
            "certify prove bb-144-12-12 -o cert.json",
            'certify prove --bicycle 12 6 "x^3+y+y^2" "y^3+x+x^2"',
            "certify prove --hx hx.mtx --hz hz.mtx --at-least 12 --time-limit 5m",
            "certify prove lifted-product.json --width",
            "certify prove --parity-checks hamming.txt",
            "certify prove memory.stim",
            "certify prove bb-144-12-12 --width --count --class X3",
        ),
    ),
    "verify": Command(
        "verify",
        "check certificates",
        "FILE... [options]",
        (
            'certify verify cert.json --expect "[[144,12,12]]"',
            "certify verify cert.json --hx hx.mtx --hz hz.mtx",
            'certify verify cert.json --code memory.stim --expect "d>=10"',
            'certify verify cert.json --expect "basis<=27" --expect "girth>=6" --strict',
            "certify verify --claims table.csv",
            'certify verify cert.json --bicycle 12 6 "x^3+y+y^2" "y^3+x+x^2"',
        ),
    ),
    "circuit": Command(
        "circuit",
        "write a code's memory circuits, and certify their distance",
        "CODE -o FOLDER [options]",
        (
            "certify circuit bb-144-12-12 --at-least 11 -o memory",
            "certify circuit code.json --time-limit 20m -o memory",
            "certify circuit code.json --schedule mine.json --rounds 3 -p 0.002 -o memory",
        ),
    ),
    "show": Command(
        "show",
        "print a table of codes or certificates, or write a report",
        "CODE... [options]",
        ("certify show cert.json --html report.html", "certify show certificates/ --latex"),
    ),
    "export": Command(
        "export",
        "write a code's matrices, or a certificate's logicals, theorem or record",
        "CODE -o OUT [options]",
        (
            "certify export bb-144-12-12 -o gross.npz",
            "certify export cert.json --lightest -o logicals.txt",
            "certify export cert.json -o Theorem.lean",
            "certify export cert.json --board-record -o 144-12-12.json",
        ),
    ),
    "simulate": Command(
        "simulate",
        "measure failure rates under quaternary belief propagation",
        "CODE -p P... [options]",
        ("certify simulate pp-320-80-14 -p 0.02 0.03 --shots 100000 -o rates.csv",),
    ),
    "discover": Command(
        "discover",
        "search for new pair-partition codes",
        "-P P --distance D [options]",
        ("certify discover -P 17 --distance 14", "certify discover -P 26 --distance 18 --monomial --time-limit 10m"),
    ),
}


def format_examples(examples: tuple[str, ...]) -> str:
    return "\n  ".join(["examples:", *examples])
