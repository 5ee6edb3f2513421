import io
from pathlib import Path

import pytest

from graphparse.io import reading, writing


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def loads():
    def loads(data, format=None, **options):
        stream = io.BytesIO(data if isinstance(data, bytes) else data.encode())
        return list(reading.read(stream, format, **options))

    return loads


@pytest.fixture(scope="session")
def dumps():
    def dumps(graphs, format):
        stream = io.BytesIO()
        writing.write(graphs, stream, format)
        return stream.getvalue().decode()

    return dumps
