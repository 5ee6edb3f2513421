import shutil
import subprocess
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import graphparse
import treeconv
from graphparse.cli import main, rehearsals
from graphparse.cli.compiling import ASSISTANTS_WORK
from graphparse.settings import GRAMMAR_BASED
from tests.toy import ud_bank
from tests.toy_derivations import TOY, toy_graph
from treeconv import cache
from treeconv.jit import kernel

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests" / "stored_models" / "format_1"
TEXT = "The firm that Acme bought wants to cut and sell assets. Yes. " + "It rained and " * 90
OPTIONS = [
    {"probabilities": True, "factors": "ac,ta"},
    {"explain": True, "max_iterations": 2, "exact": True},
    {"derivations": True, "probabilities": True, "multitags": 0.01},
    {"nbest": 3, "roots": "NP|S[dcl]"},
    {"beam": 3, "beta": 0.5},
]


def parse_in_many_ways(parser):
    parser.parse_text(TEXT, jobs=2)
    parser.parse(["Yes"], tags=["NN"])
    for options in OPTIONS:
        with suppress(graphparse.SettingsError):
            parser.parse_text(TEXT[:60], **options)
    with suppress(graphparse.InputError):
        parser.parse("Cats chase mice.", require=[(2, 0)])


def use_everything():
    for name in ("default", "fast", "linear"):
        parse_in_many_ways(graphparse.load(name))
    list(graphparse.extract([TEXT]))
    scores = np.float32(np.random.default_rng(0).normal(size=(2, 5, 5)))
    graphparse.decode(scores, tree=scores, lengths=[4, 2], exact=True)
    graphparse.decode(sparse.csr_array(scores[0].T), pc={(1, 2, 3): 1.0})
    graphparse.decode(scores[0], labels=np.stack(scores, axis=-1))
    treeconv.to_tree(np.eye(4, k=1))
    derived = [toy_graph(line) for line in TOY.strip().splitlines()[:6]]
    for bank, settings in [
        (derived, {}),
        (derived, {"grandchildren": True, "order": 1}),
        (derived, {"order": 1, "pruning": "none", "factors": "pc,ac"}),
        (ud_bank(4), {"order": 3, "syntax": "graph", "joint": False}),
        (ud_bank(4), {"syntax": "transition", "pruning": "paper", "supertags": False}),
        *((derived, {"system": system}) for system in GRAMMAR_BASED),
    ]:
        graphparse.train(bank, epochs=2, **settings).parse("Cats chase mice.")


def needed_after(arguments, use):
    """The kernels that `use` asks for and the command did not. Only a new process has none at hand."""
    script = f"""if True:
        import runpy, warnings
        warnings.simplefilter("ignore")
        globals().update(runpy.run_path({__file__!r}))
        assert main({["compile", *arguments]!r}) == 0
        with cache.recording() as files:
            {use}
        print(sorted(files))
    """
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()[-1]


def test_no_use_needs_a_kernel_that_the_command_left_out():
    assert needed_after([], "use_everything()") == "[]"


def test_a_named_model_needs_no_more_under_any_options():
    model = str(STORED / "compact.model")
    assert needed_after([model], f"parse_in_many_ways(graphparse.load({model!r}))") == "[]"


@pytest.fixture
def one_kernel(monkeypatch, tmp_path):
    """The command has one small kernel to compile, into the folder that this gives."""
    monkeypatch.setattr(rehearsals, "rehearsals", lambda _: [("one", lambda: kernel(lambda n: n + 1)(1))])
    monkeypatch.setattr(cache.KernelCache, "_folders", lambda _: [tmp_path / "kernels"])
    return tmp_path / "kernels"


def test_it_says_where_the_kernels_are(one_kernel, capsys):
    for _ in ("compiled", "loaded"):
        assert main(["compile"]) == 0
        assert capsys.readouterr().out == f"the kernels are under {one_kernel}\n"
    assert len(list(one_kernel.iterdir())) == 1


def test_it_fails_where_nothing_can_be_saved(one_kernel, capsys):
    one_kernel.touch()
    assert main(["compile"]) == 1
    assert "1 of 1 kernels could not be saved; set NUMBA_CACHE_DIR" in capsys.readouterr().err


def test_a_missing_model_is_refused_before_any_compiling(tmp_path, capsys):
    assert main(["compile", "fast", str(tmp_path / "absent.model")]) == 1
    assert capsys.readouterr().err.startswith(f"{tmp_path / 'absent.model'}: cannot open the model")


def test_a_copy_of_the_package_compiles_nothing(tmp_path, monkeypatch):
    """The copy has new paths and times, and no cache but the files that were copied into it."""
    script = """if True:
        from graphparse.cli import main
        from treeconv.cache import recording
        with recording() as files:
            main(["parse", "--text", "It rained.", "--to", "tokens"])
        print(*files.values(), sep="\\n")
    """
    run = partial(subprocess.run, [sys.executable, "-c", script], capture_output=True, text=True)
    for package in ("graphparse", "treeconv"):
        skip = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / package, tmp_path / package, ignore=skip, copy_function=shutil.copyfile)
    for path in map(Path, run(cwd=ROOT).stdout.splitlines()[1:]):
        (folder := tmp_path.joinpath(*path.name.split(".")[:-4], "__pycache__")).mkdir(exist_ok=True)
        shutil.copyfile(path, folder / path.name)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    done = run(cwd=tmp_path)
    words, *used = done.stdout.splitlines()
    assert (words, done.stderr) == ("It rained .", "")
    assert used and all(Path(path).is_relative_to(tmp_path) for path in used)


def test_the_decoder_that_a_second_core_compiles_is_the_one_that_parsing_uses():
    script = f"""if True:
        import graphparse
        from graphparse.decoding.dual import _solve
        exec({ASSISTANTS_WORK!r})
        assert len(_solve.signatures) == 1
        graphparse.load().parse("Cats chase mice.")
        print(len(_solve.signatures))
    """
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "1\n", done.stderr
