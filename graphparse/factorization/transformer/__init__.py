"""A pretrained encoder as the scorer of the three factors. Needs the extra ``graphparse[neural]``."""

from graphparse.errors import import_extra

import_extra("torch", "neural")
import_extra("transformers", "neural")

from graphparse.factorization.transformer.model import Model as Model  # noqa: E402
from graphparse.factorization.transformer.model import train as train  # noqa: E402
