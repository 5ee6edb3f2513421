"""Print the core dependencies, one to a line. With the argument `oldest`, each is at its lower bound."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"]:
    print(requirement.replace(">=", "==") if sys.argv[1:] == ["oldest"] else requirement)
