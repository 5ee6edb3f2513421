"""One thread against the peers, and each model's accuracy against its speed."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import graphparse
from eval.benchmark import peers
from eval.benchmark.setting import Sentences, Setting, first, size
from eval.benchmark.timing import engine_of, medians, speed
from eval.plotting import as_svg
from eval.report import Findings, rate, table

BUNDLED, UNSEEN, SPACY, UDPIPE = NAMES = "bundled", "bundled, on gmb/dev", "spaCy", "UDPipe"
WARM_UP = 300  # words


def against_peers(setting: Setting) -> Findings:
    parsers = {BUNDLED: setting.parser} | {
        name: graphparse.load(path) for name, path in setting.models.items()
    }
    gold = list(graphparse.read(setting.data / "gmb" / "dev.auto"))
    dev = first((graph.words for graph in gold), setting.scale.peers)
    batch_size = _best_batch_size(setting)
    engines = {name: engine_of(parser) for name, parser in parsers.items()}
    engines[SPACY] = peers.spacy_engine(batch_size)
    engines[UDPIPE] = peers.udpipe_engine(setting.data, setting.work)
    words: dict[str, float] = dict.fromkeys(engines, setting.scale.peers)
    for name, engine in engines.items():
        engine(setting.fresh(WARM_UP))
        if name in setting.models:
            words[name] = speed(engine, setting.fresh(WARM_UP)) * setting.scale.seconds

    def rounds() -> Iterator[dict[str, float]]:
        for _ in range(setting.repeats):
            text = setting.fresh(setting.scale.peers)
            speeds = {name: speed(engine, first(text, words[name])) for name, engine in engines.items()}
            yield speeds | {UNSEEN: speed(engines[BUNDLED], dev)}

    speeds = medians(rounds())
    scores = {
        name: graphparse.evaluate(gold[: len(dev)], parser.parse_many(dev)).uf
        for name, parser in parsers.items()
    }
    accuracy = table(
        ("model", "UF", "words/s"), ((name, f"{uf:.2f}", rate(speeds[name])) for name, uf in scores.items())
    )
    picture = "![Accuracy against speed, with the peers' speeds as vertical lines](images/speed.svg)"
    return Findings(
        {"peers": _peers_table(setting, speeds, batch_size, dev), "accuracy": f"{accuracy}\n\n{picture}"},
        {"speed.svg": as_svg(partial(_plot, scores, speeds))},
    )


def _best_batch_size(setting: Setting) -> int:
    """All sizes get the same text, and spaCy has its words before the first is timed."""
    text = setting.fresh(setting.scale.peers // 2)
    peers.spacy_engine(peers.SPACY_BATCH_SIZES[0])(text)
    return max(peers.SPACY_BATCH_SIZES, key=lambda batch: speed(peers.spacy_engine(batch), text))


def _peers_table(setting: Setting, speeds: dict[str, float], batch_size: int, dev: Sentences) -> str:
    titles = {
        BUNDLED: "graphparse",
        UNSEEN: f"graphparse, on {size(dev):,} words of `gmb/dev`",
        SPACY: f"spaCy, batches of {batch_size}",
        UDPIPE: "UDPipe",
    }
    rows = [
        (title, rate(speeds[name]), f"{speeds[name] / speeds[SPACY]:.2f}") for name, title in titles.items()
    ]
    method = f"Medians of {setting.repeats} repeats of {setting.scale.peers:,} words."
    return f"{table(('parser', 'words/s', 'times spaCy'), rows)}\n\n{method}"


def _plot(scores: dict[str, float], speeds: dict[str, float], axes: Any) -> None:
    from matplotlib.ticker import LogLocator

    axes.set(xscale="log", xlabel="words a second, one thread", ylabel="UF on gmb/dev, own tags")
    for name, uf in scores.items():
        axes.plot(speeds[name], uf, "o", color="tab:red" if name == BUNDLED else "tab:blue")
        axes.annotate(name, (speeds[name], uf), (0, 7), textcoords="offset points", ha="center")
    for name in (SPACY, UDPIPE):
        axes.axvline(speeds[name], color="grey", linestyle="--", linewidth=1)
        place = axes.get_xaxis_transform()
        axes.text(
            speeds[name], 0.02, f"{name} (trees)", transform=place, rotation=90, ha="right", color="grey"
        )
    axes.set_xlim(min(speeds.values()) / 2, max(speeds.values()) * 2)
    axes.set_ylim(min(scores.values()) - 1, max(scores.values()) + 1)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.xaxis.set_minor_formatter("")
