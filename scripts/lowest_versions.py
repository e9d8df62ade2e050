"""Print pip constraints that hold each dependency of the plain install to the lowest version that we state."""

import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
    print("\n".join(dependency.replace(">=", "==", 1) for dependency in project["dependencies"]))
