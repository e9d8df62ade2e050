"""Pairwise F1 of set-ups of s2and on train names that each did not learn from. No valid name is read.

.venv-s2and/bin/python -m benchmarks.peers.s2and_choice FOLDER TRAIN_VECTORS.npz [SET-UP...]
"""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from statistics import mean

from benchmarks.peers.s2and_input import Record, read_json
from benchmarks.peers.s2and_model import People, SetUp, Vectors, read_vectors, resolve, train

FOLDS = 2
SET_UPS = {
    "plain": SetUp(),
    "no-nameless": SetUp(nameless=False),
    "no-vectors": SetUp(vectors=False),
    "larger": SetUp(trees=600, leaves=63),
    "shipped": SetUp(shipped=True),
    "searched": SetUp(searches=25, nameless=False),
}


def _pairs(groups: list[set[str]]) -> int:
    return sum(len(group) * (len(group) - 1) for group in groups)


def _pairwise_f1(profiles: list[list[str]], people: list[list[str]]) -> float:
    found, true = list(map(set, profiles)), list(map(set, people))
    return 2 * _pairs([one & other for one in found for other in true]) / (_pairs(found + true) or 1)


def cross_validated(people: People, records: Record, vectors: Vectors, set_up: SetUp) -> float:
    vectors, scores = vectors if set_up.vectors else {}, []
    for fold in range(FOLDS):
        held_out = sorted(people)[fold::FOLDS]
        model = train({name: people[name] for name in people if name not in held_out}, records, vectors, set_up)
        blocks = {name: [paper for papers in people[name].values() for paper in papers] for name in held_out}
        found = resolve(model, blocks, records, vectors)
        scores += [_pairwise_f1(found[name], list(people[name].values())) for name in held_out]
    return mean(scores)


def main(folder: str, vectors: str, *chosen: str) -> None:
    data = (
        read_json(Path(folder, "train_author.json")),
        read_json(Path(folder, "train_pub.json")),
        read_vectors(vectors),
    )
    for name in chosen or SET_UPS:
        with redirect_stdout(sys.stderr):  # its progress bars
            score = cross_validated(*data, SET_UPS[name])
        print(f"{Path(folder).name}, {name}: {score:.3f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
