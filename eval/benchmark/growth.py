"""How time and memory grow with the length of sentences and the size of the input."""

import sys
from collections.abc import Callable

from eval.benchmark.setting import Sentences, Setting, as_prose, of_length
from eval.benchmark.timing import engine_of, medians, run, speed
from eval.report import Findings, table

SHORT, LONG = 20, 100
ONE_LINE, NO_STOPS = "no line breaks", "no line breaks or full stops"
SHAPES: dict[str, Callable[[Sentences], str]] = {
    "a sentence a line": as_prose,
    ONE_LINE: lambda sentences: as_prose(sentences, " "),
    NO_STOPS: lambda sentences: as_prose(sentences, " ").translate(dict.fromkeys(b".?!")),
}

# The clock starts after the first sentence, since a fixed start-up would hide growth.
_PROBE = """
import sys, time, graphparse
parser = graphparse.load()
parser.parse("Ready now.")
start = time.perf_counter()
graphparse.write(parser.parse_many(graphparse.read(sys.argv[1], "text")), sys.argv[2])
print(time.perf_counter() - start)
"""


def with_length(setting: Setting) -> Findings:
    words, engine = setting.scale.lengths, engine_of(setting.parser)
    news = setting.fresh(10 * words)
    texts = {str(length): of_length(news, length, words // length) for length in (SHORT, LONG)}
    short, long = medians(
        {name: 1e6 / speed(engine, text) for name, text in texts.items()} for _ in range(setting.repeats)
    ).values()
    rows = [
        (str(SHORT), f"{short:.1f}", "1.00"),
        (str(LONG), f"{long:.1f}", f"{long / short:.2f}"),
    ]
    return Findings({"length": table(("words a sentence", "µs a word", "ratio"), rows)})


def with_size(setting: Setting) -> Findings:
    return Findings({"size": _tenfold(setting, setting.scale.growth, list(SHAPES), setting.few_repeats)})


def up_to_line_limit(setting: Setting) -> Findings:
    return Findings({"line-limit": _tenfold(setting, setting.scale.line_limit, [ONE_LINE, NO_STOPS], 1)})


def _tenfold(setting: Setting, words: int, shapes: list[str], repeats: int) -> str:
    large = setting.fresh(10 * words)
    texts, rows = {"small": large[::10], "large": large}, []
    for shape in shapes:
        paths = {name: setting.save(f"{name}.txt", SHAPES[shape](text)) for name, text in texts.items()}
        rounds = []
        for _ in range(repeats):
            runs = {
                name: run(sys.executable, "-c", _PROBE, path, setting.scratch / "growth.jsonl")
                for name, path in paths.items()
            }
            times = {f"{name} time": float(each.output) for name, each in runs.items()}
            rounds.append(times | {f"{name} peak": each.megabytes for name, each in runs.items()})
        small_time, large_time, small_peak, large_peak = medians(rounds).values()
        small_size, large_size = (path.stat().st_size for path in paths.values())
        ratio = 10 * (large_time / large_size) / (small_time / small_size)
        rows.append(
            (
                shape,
                f"{small_size / 1e6:.2f}, {large_size / 1e6:.2f}",
                f"{small_time:.2f}, {large_time:.2f}",
                f"{ratio:.1f}",
                f"{small_peak:.0f}, {large_peak:.0f}",
            )
        )
    return table(("text", "MB of input", "seconds", "time for ten times", "peak MB"), rows)
