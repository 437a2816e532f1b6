import pytest

from certify.verifier import compiled_library
from tests.verifier import builder, toolchain
from tests.verifier import forgeries_of_claims as forgeries_of_claims  # adds to FORGERIES
from tests.verifier import forgeries_of_disjoint_forms as forgeries_of_disjoint_forms  # adds to FORGERIES
from tests.verifier import forgeries_of_information_sets as forgeries_of_information_sets  # adds to FORGERIES
from tests.verifier import forgeries_of_kinds as forgeries_of_kinds  # adds to FORGERIES
from tests.verifier import forgeries_of_requests as forgeries_of_requests  # adds to FORGERIES
from tests.verifier import forgeries_of_trellis as forgeries_of_trellis  # adds to FORGERIES


@pytest.fixture(scope="session")
def libraries(tmp_path_factory):
    assert compiled_library(), "the package has not been built"
    return {"replay": compiled_library(), **toolchain.build_stand_ins(tmp_path_factory.mktemp("libraries"))}


@pytest.fixture
def save(tmp_path):
    def write(document, name="certificate.json"):
        (tmp_path / name).write_text(builder.dumps(document))
        return str(tmp_path / name)

    return write
