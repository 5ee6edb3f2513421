from functools import cache, partial

import pytest

from graphparse.ablation import plan
from tests.toy import ccg_bank


@pytest.fixture(scope="session")
def bank():
    return partial(ccg_bank, noisy=True)


@pytest.fixture(scope="module", autouse=True)
def steady_source():
    """Otherwise saving any source file while the tests run would stop them from resuming."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plan, "_source_code", cache(plan._source_code))
        yield
