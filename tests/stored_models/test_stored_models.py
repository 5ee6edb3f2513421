"""A model of each system from each format must always load and parse as it did. See `make.py`."""

import json
import zipfile
from pathlib import Path
from unittest import mock

import pytest

import graphparse
from graphparse.models import storage
from graphparse.models.storage import FORMAT, describe
from graphparse.settings import SYNTAX, SYSTEMS
from tests.toy import analysis

MODELS = sorted(Path(__file__).parent.glob("format_*/*.model"))


def test_every_system_and_syntax_has_a_small_model_in_the_current_format():
    cards = [card for card in map(describe, MODELS) if card["format"] == FORMAT]
    assert {card["system"] for card in cards} == set(SYSTEMS)
    assert {card["settings"]["syntax"] for card in cards} == set(SYNTAX)
    assert max(path.stat().st_size for path in MODELS) < 100_000


@pytest.mark.parametrize("path", MODELS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_stored_model_gives_its_stored_parses(path):
    tolerance = 1e-3
    if path.stem == "neural":
        pytest.importorskip("torch")
        pytest.importorskip("transformers")
        tolerance = 0.05  # the encoder runs in bfloat16 on some processors
    stored = list(graphparse.read(path.with_suffix(".jsonl")))
    chances = [arc.probability for graph in stored for arc in graph.arcs]
    assert len(chances) > 10
    found = list(
        graphparse.load(path).parse_many([g.words for g in stored], probabilities=None not in chances)
    )
    assert [arc.probability for graph in found for arc in graph.arcs] == pytest.approx(chances, abs=tolerance)
    for graph, expected in zip(found, stored, strict=True):
        assert (analysis(graph), graph.derivation) == (analysis(expected), expected.derivation)
        if (path.parent.name, path.stem) == ("format_1", "compact"):
            # Its stored scores leave out the labels, which cost something where they are not the likeliest.
            assert graph.decoding.score <= expected.decoding.score + tolerance
        elif expected.decoding:
            assert graph.decoding.score == pytest.approx(
                expected.decoding.score, rel=tolerance, abs=tolerance
            )


def field_names(stored, prefix=""):
    for name, value in stored.items() if isinstance(stored, dict) else ():
        yield prefix + name
        if name != "weights":
            yield from field_names(value, f"{prefix}{name}.")


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("format_1/*.model")), ids=lambda p: p.stem)
def test_migrations_give_every_field_so_that_no_default_decides_how_an_old_model_parses(path, tmp_path):
    if path.stem == "neural":
        pytest.importorskip("torch")
        pytest.importorskip("transformers")
    with mock.patch.object(storage, "_restore", wraps=storage._restore) as restore:
        parser = graphparse.load(path)
    migrated = restore.call_args_list[0].args[0]
    parser.save(tmp_path / "again.model")
    with zipfile.ZipFile(tmp_path / "again.model") as archive:
        saved = json.loads(archive.read("model.json"))["model"]
    assert {name for name in field_names(saved) if not name.endswith(".array")} == set(field_names(migrated))
