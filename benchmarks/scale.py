"""Time and peak memory of whole commands on large input: `python -m benchmarks.scale SHARED_DATA_DIR [--only NAME]`.

Every run starts from an empty output folder and uses the built-in model. Making the input is not counted.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from and_pipeline.threads import core_count
from benchmarks.timing import timed_run

ALL_AUTHORS = "v2-all-authors"
V2_PAPERS = Path("whoiswho-v2", "sna_valid_pub.json.gz")
GENERATED = {
    "block-40k": ("write_block", "task", 40_000),
    "block-400k": ("write_block", "task", 400_000),
    "corpus-200k": ("write_table", "papers.parquet", 200_000),
    "corpus-2m": ("write_table", "papers.parquet", 2_000_000),
}
CASES = ("block-40k", "block-400k", ALL_AUTHORS, "corpus-200k", "corpus-2m")


def generate(case: str, folder: Path) -> Path:
    """In a process of its own, since a child's peak memory is never reported as less than its parent's."""
    writer, name, mentions = GENERATED[case]
    code = f"from pathlib import Path; from and_pipeline.datasets import synthetic; synthetic.{writer}"
    subprocess.run([sys.executable, "-c", f"{code}(Path({str(folder / name)!r}), {mentions})"], check=True)
    return folder / name


def measure(source: Path, folder: Path) -> dict[str, Any]:
    out = folder / "out"
    measured = timed_run("snd", source, out)
    facts = json.loads((out / "block" / "stage.json").read_bytes())["outcome"]["facts"]
    disk = sum(file.stat().st_size for file in out.rglob("*") if file.is_file())
    sizes = {name: facts[name] for name in ("mentions", "blocks", "largest_block")}
    return sizes | measured | {"disk_gb": round(disk / 1e9, 2)}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    parser.add_argument("data", type=Path, metavar="SHARED_DATA_DIR", help=f"the folder that holds {V2_PAPERS}")
    parser.add_argument("--only", action="append", choices=CASES, help="run this case alone; repeatable")
    arguments = parser.parse_args()
    cases, v2_papers = arguments.only or CASES, arguments.data.absolute() / V2_PAPERS
    if ALL_AUTHORS in cases and not v2_papers.is_file():
        parser.error(f"{v2_papers}: no such file")
    results = {}
    for case in cases:
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            results[case] = measure(v2_papers if case == ALL_AUTHORS else generate(case, folder), folder)
        print(case, json.dumps(results[case]), file=sys.stderr)
    report: dict[str, Any] = {"cores": core_count(), "cases": results}
    if {"corpus-200k", "corpus-2m"} <= results.keys():
        report["growth_200k_to_2m"] = round(results["corpus-2m"]["seconds"] / results["corpus-200k"]["seconds"], 1)
    print(json.dumps(report, indent=2))


if __name__ == "__main__":
    main()
