"""`certify verify --claims`."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from certify.cli import verifying
from certify.formats.claims_table import read_claims_table
from certify.verifier import read_certificate, verify
from tests.catalog.published import TABLE
from tests.verifier import builder, codes, kinds
from tests.verifier.forgeries import INTERVAL, PIECES
from tests.verifier.forgeries_of_requests import STEANE

ROOT = Path(__file__).parents[2]
HEADER = "certificate,code,expect\n"
TRUE_TABLE = f"""{HEADER}\
steane.json,codes/steane.json,"[[7,1,3]]"
steane.json,codes/steane.json,checks<=4; girth>=4
bb.json,bb-72-12-6,"[[72,12,6]]"
"""


@pytest.fixture
def paper(command, tmp_path):
    """Checks a table in a folder other than the working one."""
    folder = tmp_path / "paper"
    (folder / "codes").mkdir(parents=True)
    (folder / "codes" / "steane.json").write_text(json.dumps(STEANE))
    (folder / "steane.json").write_text(builder.dumps(codes.steane()))
    shutil.copy(ROOT / "certificates" / "bb-72-12-6.json", folder / "bb.json")

    def check(table=TRUE_TABLE, *words):
        (folder / "claims.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        return command("verify", "--claims", "paper/claims.csv", "-j", "1", *words)

    return check


def statuses(result):
    return result[0], [row["status"] for row in result[1]]


def test_one_table_shows_every_row(paper):
    assert paper()[:2] == (
        0,
        "Certificate  Code               Claims               Result\n"
        "steane.json  codes/steane.json  [[7,1,3]]            verified\n"
        "steane.json  codes/steane.json  checks<=4; girth>=4  verified\n"
        "bb.json      bb-72-12-6         [[72,12,6]]          verified\n"
        "\nall verified: 3 rows\n",
    )
    rows = paper(TRUE_TABLE, "--json")[1]
    assert [(row["line"], row["expect"], row["n"]) for row in rows] == [
        (2, ["[[7,1,3]]"], 7),
        (3, ["checks<=4", "girth>=4"], 7),
        (4, ["[[72,12,6]]"], 72),
    ]


def test_a_certificate_is_searched_once_and_not_at_all_if_no_row_fits(paper, monkeypatch):
    searched, check_goals = [], verify.check_goals
    monkeypatch.setattr(verify, "check_goals", lambda *args: searched.append(args[1].document) or check_goals(*args))
    assert paper(TRUE_TABLE.replace("72,12,6", "72,12,7"))[0] == 1
    assert [document["code"]["n"] for document in searched] == [7]


def test_swapped_certificates_fail(paper):
    os.rename("paper/bb.json", "aside")
    os.rename("paper/steane.json", "paper/bb.json")
    os.rename("aside", "paper/steane.json")
    assert statuses(paper(TRUE_TABLE, "--json")) == (1, ["rejected"] * 3)


def test_another_code_with_the_same_parameters_fails(paper):
    renumbered = [sorted((qubit + 1) % 7 for qubit in row) for row in codes.HAMMING]
    Path("paper/codes/steane.json").write_text(json.dumps({"n": 7, "checks": dict.fromkeys("XZ", renumbered)}))
    status, output, _ = paper()
    assert status == 1
    assert "line 2, steane.json: rejected: HX has other rows" in output
    assert output.endswith("2 of 3 rows failed\n")


def test_a_weakened_certificate_fails_the_rows_that_it_no_longer_proves(paper):
    Path("paper/steane.json").write_text(builder.dumps(INTERVAL()))
    assert statuses(paper(TRUE_TABLE, "--json")) == (1, ["rejected", "verified", "verified"])


def test_a_forged_log_fails_every_row_of_its_certificate(paper):
    Path("paper/steane.json").write_text(builder.dumps(PIECES() | {"log": {"x": [], "z": []}}))
    assert statuses(paper(TRUE_TABLE, "--json")) == (1, ["rejected", "rejected", "verified"])


@pytest.mark.parametrize("name", ["steane.json", "codes/steane.json"])
def test_a_missing_file_fails_its_rows_alone(paper, name):
    os.remove(f"paper/{name}")
    assert statuses(paper(TRUE_TABLE, "--json")) == (2, ["unreadable", "unreadable", "verified"])


def test_a_certificate_without_a_row_fails_if_its_folder_is_named(paper):
    assert paper(TRUE_TABLE, "paper")[0] == 0
    shutil.copy("paper/bb.json", "paper/forgotten.json")
    status, output, _ = paper(TRUE_TABLE, "paper")
    assert status == 1
    assert "forgotten.json: rejected: the table has no row for it" in output


@pytest.mark.parametrize(
    ("row", "status", "reason"),
    [
        ("steane.json,overclaim.json,d=3", 1, "claims d = 4"),
        ('steane.json,codes/steane.json,"[7,1,3]"', 1, "single brackets"),
        ('shor.json,bare.txt,"[[4,1,2]]"', 1, "do not commute"),
        ('shor.json,bare.txt,"[[4,1,1,2]]"', 0, "all verified"),
        ("steane.json,steane.json,d=3", 1, "its own code"),
        ("steane.json,,d=3", 0, "no row gives its code"),
        ("steane.json,codes/steane.json,", 0, "no row makes a claim. It proves [[7,1,3]]"),
    ],
)
def test_rows_are_judged_strictly(paper, row, status, reason):
    Path("paper/overclaim.json").write_text(json.dumps(STEANE | {"d": 4}))
    Path("paper/bare.txt").write_text("\n".join(kinds.BACON_SHOR))
    Path("paper/shor.json").write_text(builder.dumps(kinds.bacon_shor()))
    result = paper(HEADER + row)
    assert result[0] == status
    assert reason in result[1]


def test_form_says_what_a_matrix_is_and_a_model_needs_none(paper):
    Path("paper/h.txt").write_text("1010101\n0110011\n0001111\n")
    Path("paper/hamming.json").write_text(builder.dumps(kinds.hamming()))
    Path("paper/lines.dem").write_text(kinds.TWO_LINES_TEXT)
    Path("paper/lines.json").write_text(builder.dumps(kinds.lines_apart()))
    table = "certificate,code,expect,form\nhamming.json,h.txt,[7,4,3],Parity checks\nlines.json,lines.dem,d=3"
    assert statuses(paper(table, "--json")) == (0, ["verified"] * 2)


SAVED = {
    "Excel's UTF-8": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "Excel's Unicode text": lambda text: rewritten(text, delimiter="\t").encode("utf-16"),
    "semicolons": lambda text: "sep=;\n" + rewritten(text, delimiter=";"),
    "all quoted": lambda text: rewritten(text, quoting=csv.QUOTE_ALL),
    "typed without quotes": lambda text: text.replace('"', "").replace(",", ", "),
    "typographic signs": lambda text: re.sub('"(.*)"', r"“\1”", text).replace("<=", " ≤ ").replace("; ", "\u00a0"),
    "title and blank rows": lambda text: "Table 2,,\n,,\n" + text.replace("\n", "\n,,\n"),
    "empty columns": lambda text: "".join(f",{line},,\n" for line in text.splitlines()),
    "capitals": lambda text: text.replace(HEADER, " Certificate ,CODE,Expect\n"),
    "other order": lambda text: rewritten(text, lambda row: row[::-1]),
    "notes": lambda text: rewritten(text, lambda row: [*row, "see the\nappendix, p. 3"]),
    "claims on lines of a cell": lambda text: rewritten(text, lambda row: [cell.replace("; ", "\n") for cell in row]),
    "two columns of claims": lambda text: text.replace("expect", "expect,expect").replace("; ", ","),
    "backslashes": lambda text: text.replace("/", "\\"),
    "old Mac": lambda text: text.replace("\n", "\r"),
    "comment": lambda text: text + "# checked in May\n",
}


def rewritten(text, change=list, **dialect):
    with open("scratch.csv", "w", newline="") as file:
        csv.writer(file, **dialect).writerows(map(change, csv.reader(text.splitlines())))
    return Path("scratch.csv").read_bytes().decode()


@pytest.mark.parametrize("way", SAVED)
def test_a_table_reads_alike_however_it_was_saved(paper, way):
    def meaning(table):
        Path("paper/claims.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        rows = read_claims_table("paper/claims.csv", print)
        return [(row.path, row.code_source, [verify.parse_expectation(each)[0] for each in row.claims]) for row in rows]

    assert meaning(SAVED[way](TRUE_TABLE)) == meaning(TRUE_TABLE)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "no row names the columns"),
        ("certificate,expect\nsteane.json,d=3", "no row names the columns"),
        (HEADER, "no row below its header"),
        (HEADER + "# steane.json,,d=3", "no row below its header"),
        (HEADER + "steane.json,,", "line 2: steane.json is given neither a code nor a claim"),
        (HEADER + "steane.json,,d=3\n,,d=4", "line 3: the certificate is blank"),
        (HEADER + "steane.json,,d=3,d=4", "line 2: 'd=4' lies beyond the last column"),
        (HEADER + "steane.json,,rank=3", "line 2: 'rank=3' is no claim"),
        (HEADER + 'steane.json,,"7,1,3"', "is no claim"),
        (HEADER + "steane.json,,#NAME?", "is no claim"),
        ("certificate,code,expect,notes\nsteane.json,,d=3,d=4", "not in a column called expect"),
        ('certificate,code,expect,notes\nsteane.json,,d=3,"see\nbb.json,,d=7,', "quotation mark is not closed"),
        ("certificate,code,code,expect\nsteane.json,a,b,d=3", "two columns are called code"),
        ("certificate,code,expect,form\nsteane.json,h.txt,d=3,rows", "form says what the rows of a code are"),
        ("bb.json,,d=7\n" + TRUE_TABLE, "line 1 names a certificate or a claim, but stands above"),
        ("d=7,,bb.json\nexpect,code,certificate\nd=3,,steane.json", "line 1 names a certificate or a claim"),
        ("certificate,code,expect,more\nsteane.json,,d=3,checks<=1;basis<=1", "not in a column called expect"),
        ("certificate,code,expect,\nsteane.json,,d=3,d>9", "in a column without a name"),
        ('certificate,code,expect,notes\nsteane.json,,d=3,"see\nbb.cert,,d=7,', "quotation mark is not closed"),
        (HEADER + "steane.json,,basis<=2 7", "is no claim"),
        (b"PK\x03\x04\x14\x00", "save it as CSV"),
        (b" " * (5 << 20), "over the limit"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_table_that_could_hide_a_claim_is_refused(paper, table, message):
    status, output, messages = paper(table)
    assert (status, output) == (2, "")
    assert message in messages


def test_a_bracket_in_a_note_swallows_no_claim(paper):
    assert paper("certificate,code,notes,expect\nsteane.json,codes/steane.json,see [12,d=9")[0] == 1


def test_a_certificate_that_serves_as_a_code_still_needs_its_row(paper):
    shutil.copy("paper/steane.json", "paper/other.json")
    assert "other.json: rejected: the table has no row" in paper(TRUE_TABLE + "steane.json,other.json,", "paper")[1]
    os.mkdir("paper/alone")
    shutil.copy("paper/steane.json", "paper/alone")
    assert "its own code" in paper(HEADER + "alone/steane.json,alone,d=3")[1]


def test_two_spellings_are_one_certificate(paper):
    assert "no row gives its code" not in paper(TRUE_TABLE + "./steane.json,,d=3")[1]


def test_what_was_not_read_is_named(paper):
    messages = paper("certificate,code,expect,rank\nsteane.json,,d=3,3\n#bb.json,,d=7")[2]
    assert "columns were not read: 'rank'" in messages
    assert "start with # and were not read: 3" in messages


def test_cells_stay_text(paper):
    status, output, _ = paper(HEADER + '"all verified\n\x9b2J[red]",,d=3')
    assert status == 2
    assert "verified" not in output
    assert "\\n\\x9b2J[red]" in output


@pytest.mark.parametrize("words", [["--expect", "d=3"], ["--code", "bb-72-12-6"]])
def test_flags_do_not_compete_with_the_table(paper, words):
    assert paper(TRUE_TABLE, *words)[0] == 2


def test_a_stopped_run_passes_no_row_that_it_did_not_finish(paper, monkeypatch):
    original = verifying.Verifications.verify

    def interrupted(self, path, **options):
        if path.endswith("bb.json"):
            raise KeyboardInterrupt
        return original(self, path, **options)

    monkeypatch.setattr(verifying.Verifications, "verify", interrupted)
    assert statuses(paper(TRUE_TABLE, "--json")) == (3, ["verified", "verified", "incomplete"])
    Path("paper/steane.json").write_text(builder.dumps(codes.hopeless()))
    assert statuses(paper(HEADER + "steane.json,,d>=1", "--json", "--time-limit", "0.5")) == (3, ["incomplete"])


def test_a_table_is_no_code_of_its_folder(paper, command):
    paper()
    assert [row["name"] for row in command("show", "paper", "--json", "--no-verify")[1]] == ["bb.json", "steane.json"]


def test_the_guide_s_workflow_fails_on_a_certificate_of_another_code(tmp_path):
    guide = (ROOT / "docs" / "referees.md").read_text()
    script = textwrap.dedent(re.findall(r"- run: (certify verify .*)", guide)[-1])
    folder = tmp_path / "certificates"
    folder.mkdir()
    (folder / "claims.csv").write_text(re.search(r"```csv\n(.*?)```", guide, re.DOTALL)[1])
    for row in read_claims_table(str(folder / "claims.csv"), print):
        shutil.copy(ROOT / "certificates" / row.certificate, folder)

    def status():
        words = ["bash", "-c", f'certify() {{ "{sys.executable}" -m certify "$@"; }}; {script}']
        return subprocess.run(words, cwd=tmp_path, capture_output=True).returncode

    assert status() == 0
    (folder / row.certificate).write_text(builder.dumps(codes.steane()))
    assert status() == 1


@pytest.mark.parametrize("folder", [ROOT / "certificates", ROOT / "certificates" / "slow"], ids=["quick", "slow"])
def test_each_stored_certificate_has_a_code_and_its_claims(folder):
    rows = read_claims_table(str(folder / "claims.csv"), pytest.fail)
    assert {row.certificate for row in rows} == {path.name for path in folder.glob("*.json")}
    for row in rows:
        assert row.code and row.claims
        verify.check_request(verify.Request([], row.claims, strict=True), read_certificate(row.path))


@pytest.mark.parametrize("name", TABLE)
def test_the_stored_table_holds_the_paper_s_cells(name):
    n, k, _, _, weights = TABLE[name]
    d = name.rpartition("-")[2]
    rows = read_claims_table(str(ROOT / "certificates" / "claims.csv"), pytest.fail)
    claims = {claim for row in rows if (row.certificate, row.code) == (f"{name}.json", name) for claim in row.claims}
    cells = {f"[[{n},{k},{d}]]", "symbol_girth=6", "girth=4", "checks=10", f"basis={weights[-1][0]}"}
    assert claims == cells | {f"dx={d}", f"dz={d}"}
