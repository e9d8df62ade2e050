"""What `make lint` cannot see of the layout. It holds the direction of imports."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
PACKAGE, TESTS = ROOT / "and_pipeline", ROOT / "tests"


def folders(root, pattern):
    return {file.parent.relative_to(root) for file in root.rglob(pattern)}


def test_every_folder_and_file_says_what_it_holds():
    files = {*PACKAGE.rglob("*.py"), *(PACKAGE / folder / "__init__.py" for folder in folders(PACKAGE, "*.py"))}
    assert [
        file for file in files if file.stem != "__main__" and not ast.get_docstring(ast.parse(file.read_bytes()))
    ] == []


def test_the_tests_mirror_the_package():
    assert folders(TESTS, "test_*.py") - folders(PACKAGE, "*.py") == {
        Path("benchmarks"),
        Path("scripts"),
        Path("stored"),
    }


def test_there_are_at_most_fourteen_packages():
    assert len({folder.parts[0] for folder in folders(PACKAGE, "*.py") if folder.parts}) <= 14


def test_the_architecture_page_names_every_package_and_no_path_that_is_gone():
    named = set(re.findall(r"`([a-z_/]+(?:/|\.py))`", (ROOT / "docs/architecture.md").read_text("utf-8")))
    assert {f"{folder.parts[0]}/" for folder in folders(PACKAGE, "*.py") if folder.parts} <= named
    assert [path for path in named if not ((PACKAGE / path).exists() or (ROOT / path).exists())] == []
