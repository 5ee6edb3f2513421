"""graphparse convert"""

import click

from graphparse.cli.options import Reader, Writer, input_options, is_live, output_options


@click.command("convert")
@click.argument("files", nargs=-1, metavar="[FILE]...")
@input_options
@output_options
def command(files: tuple[str, ...], reader: Reader, writer: Writer) -> None:
    """Convert corpora from one format to another.

    A FILE may be gzipped, a folder, or - for standard input. Writing AUTO to a file also writes its
    arcs to a PARG file of the same name.
    """
    writer.check()
    writer.write(reader.read(files), flush=is_live(files))
