import hashlib
import io
import json
import pickle
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest

import graphparse
from graphparse import ModelError
from graphparse.models import storage


def refusal(path, data=None):
    if data is not None:
        path.write_bytes(data)
    with pytest.raises(ModelError) as caught:
        graphparse.load(path).parse("cats see dogs")
    (line,) = str(caught.value).splitlines()
    return line.removeprefix(f"{path}: ")


def sealed(members):
    """Write a model file as the format's description says, apart from `storage`."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
        archive.comment = b"graphparse sha256:" + bytes(64)
    body = buffer.getvalue()[:-64]
    return body + hashlib.sha256(body).hexdigest().encode()


@pytest.fixture
def members(toy_model):
    with zipfile.ZipFile(toy_model) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def edited(members, path, value):
    index = place = json.loads(members["model.json"])
    *parents, last = path.split(".")
    for key in parents:
        place = place[key]
    place[last] = value
    return sealed(members | {"model.json": json.dumps(index)})


def test_the_file_is_plain_json_and_arrays_with_its_templates_and_card(members, trained, tmp_path):
    index = json.loads(members["model.json"])
    assert (index["format"], index["system"]) == (2, "factorization")
    assert index["card"]["corpora"]["train"]["sentences"] == 24 and index["card"]["settings"]["order"] == 2
    assert "w.word" in index["model"]["tagger"]["model"]["templates"]
    for name in members.keys() - {"model.json"}:
        assert np.load(io.BytesIO(members[name]), allow_pickle=False).dtype.kind in "if"
    (tmp_path / "copy").write_bytes(sealed(members))
    assert graphparse.load(tmp_path / "copy").parse("cats see dogs") == trained().parse("cats see dogs")


def test_a_missing_file_or_a_folder(tmp_path):
    assert refusal(tmp_path / "absent") == "cannot open the model: No such file or directory"
    assert refusal(tmp_path) == "cannot open the model: Is a directory"


def test_a_foreign_file(tmp_path):
    np.savez(arrays := io.BytesIO(), weights=np.zeros(3))
    for data in (b"", b"Prices rose.\n", pickle.dumps({"weights": [1]}), arrays.getvalue()):
        assert refusal(tmp_path / "model", data).startswith("not a graphparse model")


def test_any_truncation_or_changed_bit(toy_model, tmp_path):
    data, chance = toy_model.read_bytes(), random.Random(0)
    for place in (40, len(data) - 65, len(data) - 1, *chance.sample(range(40, len(data)), 30)):
        assert "truncated" in refusal(tmp_path / "model", data[:place])
        flipped = data[:place] + bytes([data[place] ^ 1 << chance.randrange(8)]) + data[place + 1 :]
        assert "altered" in refusal(tmp_path / "model", flipped)
    assert "altered" in refusal(tmp_path / "model", data + b"\n")


@pytest.mark.parametrize(
    ("path", "value", "what"),
    [
        ("format", 3, "format 3"),
        ("system", "os", "the system 'os'"),
        ("model.tagger.lemmas", [], "the unknown field 'lemmas'"),
        ("model.tagger.model.templates", ["w.lemma"], "the unknown atom 'w.lemma'"),
    ],
)
def test_a_model_from_a_later_version(members, tmp_path, path, value, what):
    assert f"{what}; upgrade graphparse" in refusal(tmp_path / "model", edited(members, path, value))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("format", "1"),
        ("card", None),
        ("model", []),
        ("model.tagger", None),
        ("model.tagger.tags", ["NN"]),
        ("model.tagger.tags", "abcd"),
        ("model.tagger.coarse", {"array": 999}),
        ("model.tagger.model.width", 10**6),
        ("model.tagger.model.hashing", "other"),
        ("model.factors.order", 4),
        ("model.factors.paths", True),
        ("model.factors.weights", [1, 1]),
        ("model.factors.pruner.reach", {"array": 0}),
        ("model.labeller.labels", None),
    ],
)
def test_parts_that_do_not_fit_together(members, tmp_path, path, value):
    assert refusal(tmp_path / "model", edited(members, path, value)).startswith(
        "the model's contents are invalid"
    )


def test_a_pickle_among_the_arrays_is_not_run(members, tmp_path):
    class Marker:
        def __reduce__(self):
            return Path.touch, (tmp_path / "ran",)

    np.save(array := io.BytesIO(), np.array([Marker()]), allow_pickle=True)
    assert "invalid" in refusal(tmp_path / "model", sealed(members | {"arrays/0.npy": array.getvalue()}))
    assert not (tmp_path / "ran").exists()


def test_a_file_that_unpacks_past_the_limit(toy_model, monkeypatch):
    monkeypatch.setattr(storage, "MAX_BYTES", toy_model.stat().st_size)
    assert "unpacks to more than" in refusal(toy_model)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("factors.loose_cost", float("nan")),
        ("factors.loose_cost", float("inf")),
        ("factors.weights", [1, float("nan"), 1]),
        ("factors.pruner.threshold", float("nan")),
    ],
)
def test_a_number_that_is_none_is_refused_on_opening(members, tmp_path, field, value):
    assert "invalid" in refusal(tmp_path / "model", edited(members, f"model.{field}", value))


@pytest.mark.parametrize(
    "change", [lambda w: w[:-1], lambda w: w[:0], lambda w: w * np.nan, lambda w: w[None]]
)
def test_a_calibration_that_does_not_fit_is_refused_on_opening(members, tmp_path, change):
    name = "arrays/{array}.npy".format(**json.loads(members["model.json"])["model"]["calibration"]["weights"])
    np.save(buffer := io.BytesIO(), change(np.load(io.BytesIO(members[name]))))
    assert "invalid" in refusal(tmp_path / "model", sealed(members | {name: buffer.getvalue()}))
