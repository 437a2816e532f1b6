import base64
import copy
import json
import re
import struct
import zlib
from html.parser import HTMLParser

import numpy as np

from certify.report.pictures import Blocks, matrix_figure
from tests.benchmarks.families import toric
from tests.report.certificates import steane, with_recipe


class Elements(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found = []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.found.append((tag, dict(attrs)))


def pixels(html):
    (source,) = [attributes["href"] for tag, attributes in Elements(html).found if tag == "image"]
    png = base64.b64decode(source.split(",")[1])
    width, height = struct.unpack(">II", png[16:24])
    data = zlib.decompressobj().decompress(png[png.index(b"IDAT") + 4 :])
    return np.frombuffer(data, np.uint8).reshape(height, width + 1)[:, 1:]


def test_the_page_is_complete_and_fetches_nothing(show, save):
    html = show(save(with_recipe()), page=True).html
    for heading in ("Claims and evidence", "Polynomials", "Matrices", "Witnesses", "Where the search was pruned"):
        assert f"<h2>{heading}</h2>" in html
    elements = Elements(html).found
    assert [tag for tag, _ in elements].count("image") == 4
    assert "script" not in dict(elements)
    links = [value for _, attributes in elements for key, value in attributes.items() if key in ("href", "src")]
    assert all(link.startswith(("data:", "#")) for link in links)
    assert not re.search(r"url\(|@import", html)


def test_the_pruning_tables_add_up_to_the_verdicts_counts(show, save):
    document = with_recipe(lower=4, replay_depth=2)
    shown = show(save(document), "--json", page=True)
    nodes = json.loads(shown.out)["nodes"]
    feet = re.findall("<tfoot>(.*?)</tfoot>", shown.html)
    totals = np.array([[int(cell.replace(",", "")) for cell in re.findall("<td>(.*?)</td>", foot)] for foot in feet])
    assert totals.shape == (2, 5)
    assert (totals[:, :4].sum(), totals[:, 4].sum()) == (nodes["logged"], nodes["replayed"])
    assert totals[:, 3].all()


def test_notes_are_text_and_marked_as_unchecked(show, save):
    shown = show(save(steane() | {"notes": {"d": "</pre><script>SECRET"}}), page=True)
    before, notes = shown.html.split('<details class="notes">')
    assert "SECRET" not in before + shown.out
    assert notes.index("not checked") < notes.index("&lt;script&gt;SECRET")


def test_a_small_picture_shows_exactly_the_ones():
    rows = [[0, 3], [], [1, 2, 7]]
    image = pixels(matrix_figure("H", "x", rows, 8, Blocks(4, ["0", "1"])))
    step = image.shape[1] // 8
    assert [np.flatnonzero(row).tolist() for row in image[::step, ::step]] == rows


def test_a_large_picture_is_small_and_loses_no_lone_one():
    code = toric(100)
    assert len(matrix_figure("H", "x", code.hx, code.n, None)) < 50_000
    assert pixels(matrix_figure("H", "x", [[]] * 9_999 + [[19_999]], 20_000, None))[-1, -1] > 100


def test_a_false_but_readable_certificate_never_breaks_the_unchecked_page(show, save):
    original = with_recipe()
    edits = [
        lambda d: d["construction"]["recipe"].update(P=65_536),
        lambda d: d["code"].update(n=131_072, k=0, HX=[], sha256={"HX": "<b>\ud800", "HZ": ""}),
        lambda d: d["basis"].update(LX=[], LZ=[[[]] * 8], weights={"x": [], "z": []}),
        lambda d: d["distance"]["x"].update(lower=16_000_000, witness=[]),
        lambda d: d["graph"]["x"].update(girth=None, row_weights=[], cycle=[5]),
        lambda d: d.update(distance=None),
    ]
    for chosen in [[edit] for edit in edits] + [edits]:
        document = copy.deepcopy(original)
        for edit in chosen:
            edit(document)
        shown = show(save(document), "--no-verify", page=True)
        assert shown.status == 0
        assert "NOT CHECKED" in shown.html
        assert "<b>\\ud800" not in shown.html
