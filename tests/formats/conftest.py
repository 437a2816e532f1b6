import json

import pytest

from certify.formats.load import load_source
from tests.formats.samples import HZ


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        content = json.dumps(content) if isinstance(content, dict) else content
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def with_hx(write):
    """The code whose H_X is this file, and whose H_Z is Shor's."""

    def load(name, content, **options):
        return load_source(write(name, content), HZ, **options).code

    return load
