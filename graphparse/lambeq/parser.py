"""graphparse behind the interface that lambeq has for CCG parsers."""

import sys
from collections.abc import Iterable
from typing import Any

from lambeq import BobcatParseError, CCGParser, CCGTree, VerbosityLevel
from tqdm.auto import tqdm

from graphparse.derivations.constraints import is_allowed_root
from graphparse.errors import GraphparseError, InputError, SettingsError, warn
from graphparse.files.atomic import PathLike
from graphparse.graph import Graph
from graphparse.lambeq.trees import to_tree
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser
from graphparse.parsing.sentences import as_graph


class ParseError(BobcatParseError, GraphparseError):
    """A sentence has no spanning derivation. Code that catches `BobcatParseError` catches this too."""

    def __str__(self) -> str:
        return f"graphparse found no derivation of {self.sentence!r}"


class GraphparseParser(CCGParser):
    """A `lambeq.CCGParser`, to use in place of its `BobcatParser`.

    Args:
        model: What `graphparse.load` takes, or a `Parser`. By default, the bundled model.
        root_cats: The categories that a whole sentence may have, such as ``["NP", "N"]``. By default, any.
        verbose: "progress", "text" or "suppress".
        join_fragments: Give a tree also to a sentence that has no spanning derivation.
        device, cache_dir, force_download: Bobcat's options. They have no effect, as nothing is downloaded
            and nothing needs a GPU.
        model_name_or_path: Bobcat's name for `model`. "bobcat" stands for the bundled one.
        **bobcat: The settings of Bobcat's tagger and chart, such as `batch_size`. A warning says that they
            have no effect.
    """

    def __init__(
        self,
        model: PathLike | Parser | None = None,
        root_cats: Iterable[str] | None = None,
        *,
        verbose: str = VerbosityLevel.PROGRESS.value,
        join_fragments: bool = False,
        device: object = None,
        cache_dir: object = None,
        force_download: bool = False,
        model_name_or_path: PathLike | None = None,
        **bobcat: object,
    ):
        if isinstance(root_cats, str):
            raise SettingsError(f"root_cats is a list of categories, such as [{root_cats!r}]")
        super().__init__(root_cats=None if root_cats is None else list(root_cats), verbose=verbose)
        if bobcat:
            warn(f"graphparse has no use for {', '.join(bobcat)}")
        model = model or model_name_or_path
        if model == "bobcat":
            model = None
        self.parser = model if isinstance(model, Parser) else load(model)
        self.join_fragments = join_fragments
        self.parser.parse_many([], **self._options())  # a wrong model or category is refused now

    def sentences2trees(
        self,
        sentences: list[str] | list[list[str]],
        tokenised: bool = False,
        suppress_exceptions: bool = False,
        verbose: str | None = None,
    ) -> list[CCGTree | None]:
        """Parse sentences into lambeq's trees.

        Args:
            sentences: Strings, which graphparse's tokeniser splits, or else lists of words.
            tokenised: Whether they are lists of words.
            suppress_exceptions: Give None for a sentence that is empty or has no derivation.
            verbose: "progress", "text" or "suppress". By default as the parser was made.

        Returns:
            A tree for each sentence, whose `metadata["original"]` is the `Graph`.

        Raises:
            BobcatParseError: A sentence has no spanning derivation.
            InputError: A sentence is empty or malformed.
        """
        verbose = self.verbose if verbose is None else verbose
        if not VerbosityLevel.has_value(verbose):
            raise SettingsError(f"verbose must be progress, text or suppress, not {verbose!r}")
        kind, described = (list, "lists of words") if tokenised else (str, "strings")
        if not (isinstance(sentences, list) and all(isinstance(each, kind) for each in sentences)):
            raise InputError(f"with tokenised={tokenised}, the sentences must be a list of {described}")
        graphs = [_admit(sentence, suppress_exceptions) for sentence in sentences]
        if verbose == VerbosityLevel.TEXT.value:
            print("Parsing sentences.", file=sys.stderr)
        parsed = self.parser.parse_many(graphs, **self._options())
        quiet = verbose != VerbosityLevel.PROGRESS.value
        trees: list[CCGTree | None] = []
        for graph in tqdm(parsed, "Parsing sentences", len(graphs), leave=False, disable=quiet):
            if self._has_tree(graph):
                trees.append(to_tree(graph))
            elif suppress_exceptions:
                trees.append(None)
            else:
                raise ParseError(" ".join(graph.words))
        return trees

    def _has_tree(self, graph: Graph) -> bool:
        """A lone word is one fragment even if its category is no allowed root."""
        if not (graph.words and (derivation := graph.derivation)):
            return False
        is_allowed = is_allowed_root(derivation.nodes[-1].category, self.root_cats)
        return self.join_fragments or (derivation.fragments() == 1 and is_allowed)

    def _options(self) -> dict[str, Any]:
        return {"derivations": True} | ({} if self.root_cats is None else {"roots": self.root_cats})


def _admit(sentence: str | list[str], suppress_exceptions: bool) -> Graph:
    try:
        if (graph := as_graph(sentence)).words:
            graph.offset = 0  # as a splitter leaves it, since lambeq wants one tree for whatever it gives
            return graph
        raise InputError("the sentence is empty")
    except InputError:
        if suppress_exceptions:
            return Graph([])
        raise
