"""Workers are compared by their source, and by nothing that a build leaves behind."""

from certify.runtime.remote import source_hash


def test_only_the_source_is_hashed(tmp_path):
    source = tmp_path / "formal" / "checker.py"
    source.parent.mkdir()
    source.write_text("one")
    clean = source_hash(tmp_path)

    for name in ("formal/lean/.lake/build/ir/Main.c", "formal/._checker.py", "formal/_library.so"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("built")
    assert source_hash(tmp_path) == clean

    source.write_text("two")
    assert source_hash(tmp_path) != clean
