"""Measure every figure of docs/benchmarks.md: `python -m benchmarks SHARED_DIR [SUITE...]`. It takes hours.

`collections` and the peers' suites take names of sets, as in `peer_s2and:dblp,qian`.
"""

import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks import SETS

RESULTS = Path("artifacts", "benchmarks")
_TAKE_SETS = ("scale", "collections", "peer_s2and", "peer_splink")


def suites(data: Path) -> dict[str, list[list[object]]]:
    """Each suite's commands, as arguments of `python -m`."""

    def leaderboard(suite: str, task: str, *options: object) -> list[object]:
        sets = (data / name for name in SETS)
        return ["and_pipeline", "benchmark", task, *sets, "--out", RESULTS / suite, "--model", "builtin", *options]

    def methods(*names: str) -> list[str]:
        return [f"--method={name}" for name in ("default", *names)]

    pairs = data / "medline-pairs"
    no_torch = "--set=methods.encoder=word2vec"
    return {
        "accuracy": [
            leaderboard("accuracy", "snd", "--knockout"),
            *(leaderboard("accuracy", t) for t in ("rnd", "ind")),
        ],
        "unseen": [
            leaderboard(
                "unseen",
                "snd",
                "--leave-one-out",
                "--set=embed.fit_lexicon=true",
                "--set=block.max_train_mentions=10000",
                f"--set=data.labels={pairs}",
            )
        ],
        "methods": [
            leaderboard("methods", "snd", *methods("snd-all", "s2and", "lagos", "egnn"), no_torch),
            leaderboard("methods", "rnd", *methods("rnd-all", "whois"), no_torch),
        ],
        "s2and_minilm": [
            leaderboard("s2and_minilm", "snd", *methods("s2and"), f"--set=methods.vector_cache={RESULTS}/vectors")
        ],
        "collections": [
            [f"benchmarks.{name}", data.with_name("collections") / "valid"]
            for name in ("whole_collections", "searches", "real_mistakes")
        ],
        "people": [
            [f"benchmarks.{name}", data.with_name("collections") / "valid"] for name in ("people", "id_fixes", "ranges")
        ],
        "people_speed": [["benchmarks.people_speed", data.with_name("collections") / "valid" / "openreview-ml"]],
        "exports": [["benchmarks.exports", data.with_name("collections") / "valid" / "ieee-robotics"]],
        "pairs": [["and_pipeline", "score", pairs, "--model", "builtin"]],
        "whois_y_chen": [["benchmarks.whois_y_chen", data / "han"]],
        "trees": [["benchmarks.trees", data.with_name("collections") / "valid" / "ieee-robotics" / "papers.parquet"]],
        "peer_splink": [["benchmarks.peer_splink", data.with_name("collections") / "valid"]],
        **{
            name: [[f"benchmarks.{name}", data]]
            for name in ("peer_s2and", "robustness", "speed", "registry", "review", "scale")
        },
        "plot": [["benchmarks.plot", RESULTS, "docs/accuracy-time.png"]],
    }


def main(shared: str, *chosen: str) -> None:
    known = suites(Path(shared, "data"))
    sets = {name: listed.replace(",", " ").split() for name, _, listed in (each.partition(":") for each in chosen)}
    if unknown := set(sets) - set(known):
        raise SystemExit(f"no suite {', '.join(unknown)}; there are {', '.join(known)}")
    if any(listed and name not in _TAKE_SETS for name, listed in sets.items()):
        raise SystemExit(f"only {', '.join(_TAKE_SETS)} take names of sets")
    RESULTS.mkdir(parents=True, exist_ok=True)
    for name in sets or known:
        shutil.rmtree(RESULTS / name, ignore_errors=True)
        with (RESULTS / f"{name}.txt").open("w") as printed:
            for command in known[name]:
                subprocess.run(
                    [sys.executable, "-m", *map(str, command), *sets.get(name, ())], stdout=printed, check=True
                )
        print(f"== {name}\n{(RESULTS / f'{name}.txt').read_text()}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
