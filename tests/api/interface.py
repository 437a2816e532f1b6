"""Lists what a program can rely on: names, signatures, attributes, flags, exit statuses and JSON keys.

    python -m tests.api.interface > tests/stored/COMMIT/interface.json

Run that at a release, to pin it. Each subject gets a set of facts, and a later release may only add to them.
"""

import argparse
import contextlib
import inspect
import io
import json
import shlex
import tempfile
from importlib import import_module
from pathlib import Path
from unittest import mock

import stim

import certify
from certify.cli.main import main
from certify.verifier import verify as standalone

PUBLIC_MODULES = ["certify", "certify.decode", "certify.discover", "certify.verifier"]
COMMANDS = ["list", "prove", "verify", "show", "export", "simulate", "discover"]
STEANE = "[[0,2,4,6],[1,2,5,6],[3,4,5,6]]"
FILES = {
    "five.txt": "XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n",
    "gauge.txt": "XXII\nIIXX\nZIZI\nIZIZ\n",
    "hamming.txt": "1010101\n0110011\n0001111\n",
    "empty-code.txt": "XX\nZZ\n",
    "steane.json": f'{{"n": 7, "checks": {{"X": {STEANE}, "Z": {STEANE}}}}}',
    "overclaim.json": f'{{"n": 7, "k": 1, "distance": {{"d": 5}}, "checks": {{"X": {STEANE}, "Z": {STEANE}}}}}',
    "broken.json": "{",
}
# In order, since the later ones read what the earlier ones wrote.
COMMAND_LINES = """
list --json
prove steane.json -o css.json --json
prove pp-320-80-13 -o recipe.json --json
prove five.txt -o stabilizer.json --json
prove --gauge gauge.txt -o subsystem.json --json
prove --parity-checks hamming.txt -o classical.json --json
prove memory.stim -o circuit.json --json
prove empty-code.txt --json
prove overclaim.json --json
prove --bicycle 6 6 x^3+y+y^2 y^3+x+x^2 --each-side --json
prove bb-144-12-12 --at-least 6 -o interval.json --json
prove bb-72-12-6 --at-least 7 --json
prove bb-756-16 --time-limit 0.1 --json
prove steane.json --estimate --json
prove memory.stim --estimate --json
prove steane.json broken.json -o folder --json
prove --no-such-flag --json
verify css.json --code steane.json --expect [[7,1,3]] --json
verify css.json --code overclaim.json --json
verify recipe.json --code pp-320-80-13 --json
verify stabilizer.json subsystem.json classical.json --json
verify circuit.json --code memory.stim --expect d=3 --json
verify interval.json --expect d>=6 --json
verify interval.json --expect d=12 --json
verify css.json --code five.txt --json
verify broken.json --json
verify css.json missing.json --json
show css.json recipe.json --json
show stabilizer.json subsystem.json classical.json circuit.json --json
show pp-320-80-13 five.txt memory.stim --json
show css.json --no-verify --json
show css.json --html report.html
show css.json --latex
export steane.json -o steane.npz
export steane.json -o steane.unknown
simulate pp-320-80-14 -p 0.01 --shots 16 --jobs 1 --json
help prove
"""
STANDALONE_LINES = """
css.json --code steane.json --expect [[7,1,3]] --jobs 1 --json
stabilizer.json --jobs 1 --json
subsystem.json --jobs 1 --json
classical.json --jobs 1 --json
circuit.json --jobs 1 --json
css.json --expect d=4 --jobs 1 --json
broken.json --json
"""


def describe():
    """It writes files in the working folder."""
    memory = stim.Circuit.generated("repetition_code:memory", distance=3, rounds=2, after_clifford_depolarization=0.01)
    for name, text in (FILES | {"memory.stim": str(memory)}).items():
        Path(name).write_text(text)
    facts = dict(public_names())
    facts |= {f"attributes of {name}": attributes(result) for name, result in results().items()}
    for prefix, program, commands, lines in [
        ("certify", main, COMMANDS, COMMAND_LINES),
        ("verify.py", standalone.main, ["FILE"], STANDALONE_LINES),
    ]:
        facts |= {f"flags of {prefix} {name}": flags(program, name) for name in commands}
        facts |= {f"{prefix} {line}": answer(program, line) for line in lines.strip().splitlines()}
    return {subject: sorted(set(found)) for subject, found in facts.items()}


def public_names():
    for module in map(import_module, PUBLIC_MODULES):
        yield module.__name__, module.__all__
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            is_error = inspect.isclass(value) and issubclass(value, Exception)
            yield path, [base.__name__ for base in value.__mro__] if is_error else parameters(value)
            for member in attributes(value) if inspect.isclass(value) else ():
                if inspect.isfunction(method := getattr(value, member)) or inspect.ismethod(method):
                    yield f"{path}.{member}", parameters(method)


def parameters(function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{parameter.name} at {place}"
        yield parameter.name
        is_required = parameter.default is parameter.empty
        yield f"requires {parameter.name}" if is_required else f"{parameter.name}={parameter.default!r}"


def results():
    certificate, heard = certify.prove("steane.json"), []
    construction = certify.construct("pp-320-80-13")
    certify.prove("bb-72-12-6", on_progress=heard.append)
    return {
        "a certificate": certificate,
        "a loaded certificate": certificate.save("saved.json") or certify.load("saved.json"),
        "a distance": certificate.distance,
        "a witness": certificate.witness,
        "a verdict": certify.verify(certificate),
        "an estimate": certify.estimate("steane.json"),
        "a progress": heard[0],
        "a bicycle code": certify.bicycle(6, 6, "x^3+y+y^2", "y^3+x+x^2"),
        "a construction": construction,
        **{f"a construction's {name}": getattr(construction, name) for name in ("basis", "seeds", "cofactors")},
    }


def attributes(result):
    return (name for name in dir(result) if not name.startswith("_"))


def flags(program, command):
    """Read off the parser that the program would use."""
    parsing = mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit)
    with parsing as parse, contextlib.suppress(SystemExit):
        program([command])
    for action in parse.call_args.args[0]._actions:
        for flag in action.option_strings or ["positional"]:
            yield f"{flag} takes {1 if action.nargs is None else action.nargs}"
            yield from (f"{flag} {choice}" for choice in action.choices or ())
            if action.required:
                yield f"requires {flag}"
            elif action.default not in (None, False, [], argparse.SUPPRESS) and action.dest != "jobs":
                yield f"{flag} defaults to {action.default}"


def answer(program, line):
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(io.StringIO()):
        status = program(shlex.split(line))
    yield f"exit {status}"
    for printed in map(json.loads, output.getvalue().splitlines()) if "--json" in line else ():
        yield from keys(printed)


def keys(value, path=""):
    """The path and type of every value, and the values of those that name a case."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        yield f"{path}: list"
        for inner in value:
            yield from keys(inner, f"{path}[]")
    elif path in (".status", ".kind"):
        yield f"{path} = {value}"
    else:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        lines = [f"{json.dumps(subject)}: {json.dumps(facts)}" for subject, facts in describe().items()]
    print("{\n" + ",\n".join(lines) + "\n}")
