"""Print the dependencies, one to a line: `python .ci/requirements.py newest|oldest [EXTRA]...`

With `oldest`, each is held to its lower bound.
"""

import sys
import tomllib
from pathlib import Path

versions, *extras = sys.argv[1:]
project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
requirements = project["dependencies"]
for extra in extras:
    requirements += project["optional-dependencies"][extra]
for requirement in requirements:
    print(requirement.replace(">=", "==") if versions == "oldest" else requirement)
