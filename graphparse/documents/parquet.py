"""The rows of a Parquet file, a batch at a time. Needs graphparse[parquet]."""

from collections.abc import Iterator

from graphparse.documents.document import Document
from graphparse.documents.records import Numbered, documents
from graphparse.errors import InputError, import_extra
from graphparse.files.source import Source

_BATCH = 256  # rows
_BUFFER = 1 << 20  # bytes; with no buffer a whole group of rows is read at once


def read(source: Source) -> Iterator[Document | InputError]:
    arrow, parquet = import_extra("pyarrow", "parquet"), import_extra("pyarrow.parquet", "parquet")
    if source.path is None or not source.path.is_file():
        raise source.error("Parquet keeps its index at its end, so it must come from a file, not a pipe")
    try:
        with source.path.open("rb") as stream:
            file = parquet.ParquetFile(stream, buffer_size=_BUFFER, pre_buffer=False)
            names = [name for name in file.schema_arrow.names if not name.startswith("__index_level_")]
            batches = file.iter_batches(_BATCH, columns=names, use_threads=False)
            rows: Iterator[Numbered] = enumerate((row for batch in batches for row in batch.to_pylist()), 1)
            yield from documents(rows, source, names)
    except InputError:
        raise
    except (arrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise source.error(f"cannot read it as Parquet: {' '.join(str(error).split())}") from error
