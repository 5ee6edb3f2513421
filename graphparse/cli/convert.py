"""graphparse convert"""

import click

from graphparse.cli.options import Reader, Writer, from_trees_option, input_options, is_live, output_options
from graphparse.formats.protection import protect_inputs, rewrite


@click.command("convert")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@input_options
@from_trees_option
@output_options
def command(files: tuple[str, ...], reader: Reader, writer: Writer) -> None:
    """Convert corpora from one format to another.

    A FILE may be compressed, a folder, or - for standard input. Writing AUTO to a file also writes its
    arcs to a PARG file of the same name.
    """
    writer.check()
    inputs = protect_inputs(writer.files, files or ["-"], format=reader.format, converting=True)
    # A file that is converted onto itself stays in its folder.
    graphs = reader.read(files, [file for file in writer.files if file not in inputs])
    if inputs and writer.path:
        if writer.join_fragments:
            raise click.UsageError("--join-fragments changes derivations, so write them to another file")
        rewrite(graphs, writer.path, writer.chosen_format, inputs, reader.format, reader.encoding)
    else:
        writer.write(graphs, flush=is_live(files))
