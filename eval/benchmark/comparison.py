"""One thread against spaCy, in batches and a sentence at a time, and accuracy against speed."""

from collections.abc import Callable
from functools import partial
from typing import Any

import graphparse
from eval import roles
from eval.benchmark import peers
from eval.benchmark.peers import PEERS, SMALL, TRANSFORMER
from eval.benchmark.setting import Setting, as_prose, first, size
from eval.benchmark.timing import engine_of, medians, seconds, speed
from eval.plotting import as_svg
from eval.report import Findings, rate, table
from graphparse.models.bundled import BUNDLED

DERIVING = "default, with derivations"
NAMES = (*BUNDLED, DERIVING, *PEERS)
WARM_UP = 300  # words


def against_peers(setting: Setting) -> Findings:
    parsers = setting.parsers | {name: graphparse.load(path) for name, path in setting.models.items()}
    batch_size = _best_batch_size(setting)
    engines = {name: engine_of(parser) for name, parser in parsers.items()}
    engines[DERIVING] = engine_of(setting.parser, derivations=True)
    engines |= {model: peers.in_batches(model, batch_size) for model in PEERS}
    words: dict[str, float] = dict.fromkeys(engines, setting.scale.peers)
    for name, engine in engines.items():
        engine(setting.fresh(WARM_UP))
        if name in (*setting.models, TRANSFORMER):
            words[name] = speed(engine, setting.fresh(WARM_UP)) * setting.scale.seconds
    speeds = medians(
        {name: speed(engine, first(text, words[name])) for name, engine in engines.items()}
        for text in (setting.fresh(setting.scale.peers) for _ in range(setting.repeats))
    )
    systems = {name: roles.ours(setting.models.get(name, name)) for name in parsers}
    systems |= {model: roles.spacy(model) for model in PEERS}
    gold = roles.treebank(setting.data, roles.GUM)[:: setting.scale.thinning]
    scores = {name: roles.score(system, gold).roles.role_f for name, system in systems.items()}
    method = f"of {setting.scale.peers:,} words. spaCy has batches of {batch_size}."
    return Findings(
        {"peers": f"{_against_spacy(speeds)}\n\nMedians of {setting.repeats} repeats {method}"},
        {"speed.svg": as_svg(partial(_plot, scores, speeds))},
    )


def one_at_a_time(setting: Setting) -> Findings:
    calls: dict[str, Callable[[str], Any]] = {name: parser.parse for name, parser in setting.parsers.items()}
    calls[SMALL] = peers.pipeline(SMALL)

    def measure(words: int) -> dict[str, float]:
        sentences = setting.fresh(words)
        texts = as_prose(sentences).splitlines()
        return {name: size(sentences) / seconds(list, map(call, texts)) for name, call in calls.items()}

    measure(WARM_UP)
    speeds = medians(measure(setting.scale.peers // 2) for _ in range(setting.repeats))
    method = f"Medians of {setting.repeats} repeats of {setting.scale.peers // 2:,} words."
    return Findings({"single": f"{_against_spacy(speeds)}\n\n{method}"})


def _against_spacy(speeds: dict[str, float]) -> str:
    rows = [(_title(name), rate(each), f"{each / speeds[SMALL]:.2f}") for name, each in speeds.items()]
    return table(("parser", "words/s", f"times `{SMALL}`"), rows)


def _title(name: str) -> str:
    return f"{'spaCy' if name in PEERS else 'graphparse'} {name}"


def _best_batch_size(setting: Setting) -> int:
    """All sizes get the same text, and spaCy has its words before the first is timed."""
    text = setting.fresh(setting.scale.peers // 2)
    peers.in_batches(SMALL, peers.BATCH_SIZES[0])(text)
    return max(peers.BATCH_SIZES, key=lambda batch: speed(peers.in_batches(SMALL, batch), text))


def _plot(scores: dict[str, float], speeds: dict[str, float], axes: Any) -> None:
    from matplotlib.ticker import LogLocator

    axes.set(xscale="log", xlabel="words a second, one thread", ylabel=f"who-did-what F on {roles.GUM}")
    for name, score in scores.items():
        axes.plot(speeds[name], score, "o", color="grey" if name in PEERS else "tab:red")
        axes.annotate(_title(name), (speeds[name], score), (0, 7), textcoords="offset points", ha="center")
    axes.set_xlim(min(speeds.values()) / 2, max(speeds.values()) * 2)
    axes.set_ylim(min(scores.values()) - 1, max(scores.values()) + 1)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.xaxis.set_minor_formatter("")
