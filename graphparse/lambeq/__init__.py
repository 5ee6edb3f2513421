"""A parser for lambeq, to use in place of its `BobcatParser`. It needs the extra ``graphparse[lambeq]``."""

from graphparse.errors import import_extra

import_extra("lambeq", "lambeq")

from graphparse.lambeq.parser import GraphparseParser  # noqa: E402
from graphparse.lambeq.trees import to_tree  # noqa: E402

__all__ = ["GraphparseParser", "to_tree"]
