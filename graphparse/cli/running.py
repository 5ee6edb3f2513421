"""What `parse` and `extract` share: their input, their model, and running here or on a cluster."""

import io
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from graphparse.cli.compiling import announce_compiling
from graphparse.cli.options import Writer, bundle, model_files, sources
from graphparse.display import visible
from graphparse.io.protection import protect_inputs
from graphparse.io.reading import Input

if TYPE_CHECKING:
    from graphparse.parsing.jobs import Product
    from graphparse.parsing.parser import Parser


@dataclass(frozen=True)
class Runner:
    files: tuple[str, ...] = ()
    text: str | None = None
    abbreviations: tuple[str, ...] = ()
    model: str | None = None
    jobs: int | None = None
    scheduler: str | None = None

    def check(self, writer: Writer) -> None:
        """Refuse a wrong call before anything slow is loaded."""
        if self.text is not None and self.files:
            raise click.UsageError("give --text or files, not both")
        if self.scheduler is None:
            writer.check()
        elif not self.files or "-" in self.files or writer.path is None:
            raise click.UsageError("--scheduler needs files or folders to read, and -o FOLDER")

    def format_of(self, writer: Writer) -> str:
        """On a cluster the output is a folder, whose name says nothing."""
        return writer.chosen_format if self.scheduler is None else writer.format or "jsonl"

    def run(self, input: Input, writer: Writer, product_for: "Callable[[Parser], Product]") -> None:
        abbreviations = [word for some in self.abbreviations for word in some.replace(",", " ").split()]
        input = replace(input, abbreviations=abbreviations)
        if self.scheduler is None:
            corpora = (self.files or ["-"]) if self.text is None else []
            protect_inputs(writer.files, corpora, model_files(self.model), format=input.format)
            input = input.of(sources(self.files), writer.files) if self.text is None else self._of_text(input)

        from graphparse.parsing.workers import tuned_interpreter

        # Before the parser is imported, which makes many objects too.
        click.get_current_context().with_resource(tuned_interpreter())

        from graphparse.parsing.loading import load

        with announce_compiling():
            product = product_for(parser := load(self.model))
            if self.scheduler is not None:
                self._on_cluster(input, parser, product, Path(str(writer.path)))
                return
            shown = writer.on_terminal
            product.write(
                input, parser, writer.path or "-", jobs=self.jobs or 1, flush=shown, progress=not shown
            )

    def _of_text(self, input: Input) -> Input:
        """It is running text unless a format was named."""
        stream = io.BytesIO(str(self.text).encode("utf-8", "surrogateescape"))
        stream.name = "--text"
        return replace(input, format=input.format or "text").of(stream)

    def _on_cluster(self, input: Input, parser: "Parser", product: "Product", folder: Path) -> None:
        from graphparse.cluster.corpus import write_shards

        how: dict[str, Any] = {"scheduler": self.scheduler, "jobs": self.jobs, "progress": True}
        report = write_shards(self.files, folder, input, parser, product, **how)
        for failure in report.failed.values():
            click.echo(visible(failure), err=True)
        counts = (
            f"{len(report.written):,} written, {len(report.kept):,} up to date, {len(report.failed):,} failed"
        )
        click.echo(f"shards: {counts}; {report.words:,} words parsed", err=True)
        if report.failed:
            raise click.exceptions.Exit(1)


run_options = bundle(
    "runner",
    Runner,
    click.argument("files", nargs=-1, metavar="[FILE]..."),
    click.option("--text", metavar="TEXT", help="Read this text instead of files."),
    click.option(
        "--abbreviations",
        multiple=True,
        metavar="LIST",
        help="Words whose full stop is their own, such as Sec.,Subd.",
    ),
    click.option("--model", metavar="MODEL", help="A model file, or a bundled one: default, fast or linear."),
    click.option(
        "--jobs",
        type=click.IntRange(1, 1024),
        metavar="N",
        help="Processes, or the workers of a local cluster.",
    ),
    click.option(
        "--scheduler",
        metavar="ADDRESS|local",
        help="Use a Dask cluster. Each file gets an output in the folder -o; a rerun does what is missing.",
    ),
    prefix="",
)
