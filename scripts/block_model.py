"""Fit the built-in model's boosters for one block: `python -m scripts.block_model SHARED_DIR`."""

import sys
import tempfile
from pathlib import Path

from and_pipeline import api
from and_pipeline.models.bundle import Model
from and_pipeline.models.location import BUILTIN, copy_model
from scripts.real_blocks import write_some_names
from scripts.sources import read_collection

_NAME_SETS = ("dblp", "arnetminer", "qian", "pubmed", "han", "medline-pairs")
# Those with sound labels, but for OpenReview: its papers are also reported on, and must stay out of the word vectors.
_EXPORTS = ("acl-anthology", "wos-archaeology", "wos-machine-translation", "wos-liver-aging")


def main(shared: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        exports = [Path(scratch, name) for name in _EXPORTS]
        for folder in exports:
            write_some_names(read_collection(shared / "collections" / "train" / folder.name, noisy=False), folder)
        lists = [shared / "data" / name for name in _NAME_SETS]
        trained = api.train(lists + exports, out=Path(scratch, "model"), settings={"embed.fit_lexicon": True})
        copy_model(trained, BUILTIN)
    print(*Model.load(BUILTIN).about["held_out"], sep="\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    main(Path(sys.argv[1]))
