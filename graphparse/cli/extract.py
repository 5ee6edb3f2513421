"""graphparse extract"""

from dataclasses import asdict, dataclass, replace

import click

from graphparse.cli.options import (
    Reader,
    Writer,
    bundle,
    column_option,
    format_option,
    output_option,
    text_options,
)
from graphparse.cli.running import Runner, run_options
from graphparse.errors import SettingsError, import_extra, warn
from graphparse.files import foreign
from graphparse.files.compression import compression_suffix, unzipped
from graphparse.io.reading import Input
from graphparse.io.registry import by_extension

TABLES = ("csv", "tsv", "jsonl", "parquet", "table")


@dataclass(frozen=True)
class TableWriter(Writer):
    @property
    def chosen_format(self) -> str:
        row = self.path and by_extension(self.path, TABLES)
        return self.format or (row.name if row else "table" if self.on_terminal else "jsonl")

    def check(self) -> None:
        format, path = self.chosen_format, self.path
        row = path and by_extension(path, TABLES)
        is_misnamed = (
            row.name != format if row else path and unzipped(path).suffix.lower() in foreign.EXTENSIONS
        )
        if format not in TABLES or (is_misnamed and not self.format):
            raise SettingsError(f"{path}: cannot write such a file; end the name in .{', .'.join(TABLES)}")
        if format == "parquet":
            if self.on_terminal or (path and compression_suffix(path)):
                raise SettingsError("Parquet is binary and compresses itself; use -o NAME.parquet")
            import_extra("pyarrow", "parquet")
        self.check_writable()
        if is_misnamed:
            warn(f"{path} is written as {format}, though its name says otherwise")


table_options = bundle(
    "writer",
    TableWriter,
    format_option("--to", "writer_format", TABLES, "Output format; by default from the extension of -o."),
    output_option,
)


@click.command("extract")
@run_options
@column_option
@text_options
@table_options
@click.option("--nouns", is_flag=True, help='Add the events that nouns name, as in "the sale of the mill".')
def command(runner: Runner, reader: Reader, writer: TableWriter, nouns: bool) -> None:
    """Make a table of the facts in documents: who did what to whom.

    A FILE may be text, CSV, TSV, JSON, Parquet, Markdown, HTML, Word, Excel or PDF, a folder of these,
    or - for standard input.
    """
    runner.check(writer)
    format = runner.format_of(writer)

    from graphparse.extraction.rows import options_for
    from graphparse.extraction.tables import Facts

    runner.run(
        replace(Input(**asdict(reader)), documents=True),
        writer,
        lambda parser: Facts(options_for(parser, {}), format, nouns=nouns),
    )
