"""Train s2and on the train names of a WhoIsWho folder, or resolve its valid names into an SND submission.

    .venv-s2and/bin/python -m benchmarks.peers.s2and_model train FOLDER VECTORS.npz MODEL
    .venv-s2and/bin/python -m benchmarks.peers.s2and_model predict FOLDER VECTORS.npz MODEL OUT.json

It uses the Rust backend, unless S2AND_BACKEND=python. It goes without name counts and the fastText model, which are
downloads from its authors' storage.
"""

import json
import os
import pickle
import sys
from dataclasses import dataclass
from pathlib import Path

# Before the imports, which read them.
os.environ["S2AND_SKIP_FASTTEXT"] = "1"
os.environ.setdefault("S2AND_BACKEND", "rust")

import numpy as np
from lightgbm import LGBMClassifier
from s2and.data import ANDData
from s2and.featurizer import FeaturizationInfo, featurize
from s2and.model import Clusterer, PairwiseModeler
from s2and.production_model import load_production_model

from benchmarks.peers import THREADS
from benchmarks.peers.s2and_input import Record, as_s2and, read_json

People = dict[str, dict[str, list[str]]]
Vectors = dict[str, np.ndarray]
Submission = dict[str, list[list[str]]]

# Those of its shipped model, but for name counts.
NAME_FEATURES = ["name_similarity", "advanced_name_similarity"]
OTHER_FEATURES = [
    *(
        f"{field}_similarity"
        for field in ("affiliation", "email", "coauthor", "venue", "title", "embedding", "journal")
    ),
    "year_diff",
    "misc_features",
]


@dataclass(frozen=True)
class SetUp:
    shipped: bool = False
    """Keep the boosters that come with it, and fit only the cut."""
    searches: int = 0
    """Rounds of its search for a booster's parameters. Without any, the booster has `trees` of `leaves`."""
    trees: int = 300
    leaves: int = 15
    nameless: bool = True
    """Average with a second booster that does not see names, as its paper does."""
    vectors: bool = True


# The best of s2and_choice.py, on average over qian, pubmed and arnetminer.
CHOSEN = SetUp(trees=600, leaves=63)


class _Labelled(ANDData):
    def split_cluster_signatures(self) -> tuple[Record, Record, Record]:
        """Every fourth name by size fits the cut. Its own split would waste names on a test, and fails on five."""
        blocks = self.get_blocks()
        held_out = sorted(blocks, key=lambda name: (len(blocks[name]), name))[1::4]
        rest = {name: block for name, block in blocks.items() if name not in held_out}
        return rest, {name: blocks[name] for name in held_out}, {}


def read_vectors(file: str | Path) -> Vectors:
    with np.load(file) as stored:
        return dict(zip(stored["ids"].tolist(), stored["vectors"], strict=True))


def _arguments(mentions: list[tuple[str, str]], records: Record, vectors: Vectors) -> Record:
    signatures, papers = as_s2and(mentions, records)
    by_number = {str(number): vectors[paper] for number, (_, paper) in enumerate(mentions) if paper in vectors}
    shared = {"name": "peer", "load_name_counts": False, "n_jobs": THREADS}
    return {"signatures": signatures, "papers": papers, "specter_embeddings": by_number, **shared}


def _labelled(people: People, records: Record, vectors: Vectors) -> ANDData:
    owners = {(name, paper): person for name in people for person, papers in people[name].items() for paper in papers}
    clusters: Record = {}
    for number, ((name, _), person) in enumerate(owners.items()):
        clusters.setdefault(f"{name}/{person}", {"signature_ids": []})["signature_ids"].append(str(number))
    sizes = {"train_pairs_size": 100_000, "val_pairs_size": 10_000}
    return _Labelled(**_arguments(list(owners), records, vectors), mode="train", clusters=clusters, **sizes)


def _booster(set_up: SetUp, features: FeaturizationInfo, *pairs_and_labels: np.ndarray) -> LGBMClassifier:
    options = {"monotone_constraints": features.lightgbm_monotone_constraints, "n_jobs": THREADS}
    if set_up.searches:
        modeler = PairwiseModeler(n_iter=set_up.searches, **options)
    else:
        shape = {"n_estimators": set_up.trees, "num_leaves": set_up.leaves, "learning_rate": 0.05}
        modeler = PairwiseModeler(LGBMClassifier(**shape, n_jobs=THREADS, verbose=-1), search_space={}, **options)
        modeler.search_space = {}  # It has added a parameter to search for.
    modeler.fit(*pairs_and_labels)
    return modeler.classifier


def train(people: People, records: Record, vectors: Vectors, set_up: SetUp = CHOSEN) -> Clusterer:
    dataset = _labelled(people, records, vectors)
    if set_up.shipped:
        model = load_production_model()
        model.n_jobs = THREADS
        return model.fit(dataset)
    named, nameless = FeaturizationInfo(NAME_FEATURES + OTHER_FEATURES), FeaturizationInfo(OTHER_FEATURES)
    (pairs, same, bare_pairs), (held, held_same, bare_held), _ = featurize(
        dataset, named, THREADS, nameless_featurizer_info=nameless
    )
    second = {}
    if set_up.nameless:
        booster = _booster(set_up, nameless, bare_pairs, same, bare_held, held_same)
        second = {"nameless_classifier": booster, "nameless_featurizer_info": nameless}
    return Clusterer(named, _booster(set_up, named, pairs, same, held, held_same), n_jobs=THREADS, **second).fit(
        dataset
    )


def resolve(model: Clusterer, blocks: dict[str, list[str]], records: Record, vectors: Vectors) -> Submission:
    mentions = [(name, paper) for name, papers in blocks.items() for paper in dict.fromkeys(papers)]
    dataset = ANDData(**_arguments(mentions, records, vectors), mode="inference")
    model.n_jobs = THREADS
    # With Rust, `predict` takes only the Arrow bundles of its authors' release. This is what it calls otherwise.
    profiles, _ = model.predict_helper(dataset.get_blocks(), dataset)
    submission: Submission = {name: [] for name in blocks}
    for profile in profiles.values():
        members = [mentions[int(number)] for number in profile]
        submission[members[0][0]].append([paper for _, paper in members])
    return submission


def main(step: str, folder: str, vectors: str, model: str, out: str = "") -> None:
    names, papers = ("train_author", "train_pub") if step == "train" else ("sna_valid_raw", "sna_valid_pub")
    data = read_json(Path(folder, f"{names}.json")), read_json(Path(folder, f"{papers}.json")), read_vectors(vectors)
    if step == "train":
        Path(model).write_bytes(pickle.dumps(train(*data)))
    else:
        Path(out).write_text(json.dumps(resolve(pickle.loads(Path(model).read_bytes()), *data)), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
