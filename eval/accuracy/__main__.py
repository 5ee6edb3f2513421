"""Train and score models, and rewrite the tables of accuracy in docs/."""

from pathlib import Path

import click

from eval.accuracy import ablation, bundled, conversion, decoding, derivations, linear
from eval.accuracy.lab import Lab
from eval.options import data_option, work_option
from eval.report import Findings, publish

DOCS = Path(__file__).parents[2] / "docs"
SECTIONS = {
    "settings": (linear.settings, "results.md"),
    "decoding": (decoding.decoding, "results.md"),
    "ewt": (linear.enhanced_ud, "results.md"),
    "bundled": (bundled.on_dev, "model-card.md"),
    "wholes": (bundled.as_wholes, "model-card.md"),
    "test": (bundled.on_test, "model-card.md"),
    "derivations": (derivations.derivations, "results-ccg.md"),
    "conversion": (conversion.conversion, "results-ccg.md"),
    "agreement": (conversion.agreement, "results-ccg.md"),
    "ablation": (ablation.on_gmb, "ablation.md"),
    "ablation-ewt": (ablation.on_ewt, "ablation.md"),
}


@click.command(help=__doc__)
@click.argument("sections", nargs=-1, required=True, type=click.Choice(list(SECTIONS)))
@data_option
@work_option("accuracy")
def main(sections: tuple[str, ...], data: Path, work: Path) -> None:
    for measure, page in map(SECTIONS.__getitem__, sections):
        blocks = measure(Lab(data, work))
        click.echo("\n\n".join(blocks.values()))
        publish(Findings(blocks), DOCS / page)


if __name__ == "__main__":
    main()
