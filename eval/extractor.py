"""Score the dependency extractor against PARG files that an independent program made."""

from pathlib import Path

import click

from eval.options import data_option
from graphparse.ccg.dependencies import derive
from graphparse.errors import InputError
from graphparse.io.reading import read


@click.command(help=__doc__)
@data_option
@click.option("--split", type=click.Choice(["train", "dev", "test"]), default="dev", show_default=True)
def main(data: Path, split: str) -> None:
    reference = data / "gmb" / f"{split}.parg"
    if not reference.is_file():
        raise click.ClickException(f"{reference} is missing")
    correct = derived = expected = exact = sentences = 0
    try:
        for graph in read(reference.with_suffix(".auto")):
            # Both sides have the derivation's categories, so the slot is all that is left of the label.
            ours, theirs = ({arc[:3] for arc in arcs} for arcs in (derive(graph), graph.arcs))
            correct += len(ours & theirs)
            derived += len(ours)
            expected += len(theirs)
            exact += ours == theirs
            sentences += 1
    except InputError as error:
        raise click.ClickException(str(error)) from error
    click.echo(f"gmb/{split}: {sentences} sentences, {expected} dependencies")
    click.echo(
        f"LP {100 * correct / derived:.2f}  LR {100 * correct / expected:.2f}  "
        f"LF {200 * correct / (derived + expected):.2f}  exact match {100 * exact / sentences:.2f}"
    )


if __name__ == "__main__":
    main()
