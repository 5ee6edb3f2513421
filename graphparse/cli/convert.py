"""graphparse convert"""

from pathlib import Path

import click

from graphparse.cli.options import (
    Reader,
    Writer,
    column_option,
    documents_option,
    from_trees_option,
    input_options,
    is_live,
    output_options,
)
from graphparse.io.folders import choose_files
from graphparse.io.protection import protect_inputs, rewrite


@click.command("convert")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@input_options
@from_trees_option
@documents_option
@column_option
@output_options
def command(files: tuple[str, ...], reader: Reader, writer: Writer) -> None:
    """Convert corpora from one format to another.

    A FILE may be compressed, a folder, or - for standard input. Writing AUTO to a file also writes its
    arcs to a PARG file of the same name. With --from-trees, Penn trees or trees in CoNLL-U become CCG.
    """
    writer.check()
    inputs = protect_inputs(writer.files, files or ["-"], format=reader.format, converting=True)
    # A folder leaves out the output, unless that is all it holds.
    alone = {file for folder in map(Path, files if inputs else ()) for file in _sole_file(folder)}
    graphs = reader.read(files, [file for file in writer.files if Path(file).resolve() not in alone])
    if inputs and writer.path:
        if writer.join_fragments:
            raise click.UsageError("--join-fragments changes derivations, so write them to another file")
        rewrite(graphs, writer.path, writer.chosen_format, inputs, reader.format, reader.encoding)
    else:
        writer.write(graphs, flush=is_live(files))


def _sole_file(folder: Path) -> list[Path]:
    found = choose_files(folder, None)[0] if folder.is_dir() else []
    return [file.resolve() for file in found] if len(found) == 1 else []
