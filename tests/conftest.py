from pathlib import Path

import pytest

CORPORA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def corpora():
    """The folder of open corpora, which is not part of the repository."""
    if not CORPORA.is_dir():
        pytest.skip("the corpora are not here")
    return CORPORA
