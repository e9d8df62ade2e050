"""The answer of a run whose folder is gone."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from and_pipeline.engine.frames import TABLE_FILE
from and_pipeline.engine.run import PREDICT
from and_pipeline.results.answer.of_run import RunAnswer
from and_pipeline.store.atomic import write_bytes
from and_pipeline.store.folder_kinds import ANSWERING_STAGES
from and_pipeline.store.params.schema import Params
from and_pipeline.store.stage_folder import MANIFEST

_NEEDED = (
    *("mentions.parquet", "profiles.parquet", TABLE_FILE),
    *(f"ingest/{name}" for name in (MANIFEST, "papers.parquet", "mentions.parquet")),
    *(f"{stage}/{MANIFEST}" for stage in ANSWERING_STAGES),
    # To weigh the papers that may be missing from a profile.
    *(f"block/{MANIFEST}", f"block/{PREDICT}*", f"embed/{MANIFEST}", "train/model/*", "cluster/*.parquet"),
)


@dataclass(frozen=True)
class HeldRun:
    """What the exports need of it, in memory."""

    files: dict[str, bytes]

    @classmethod
    def of(cls, folder: Path) -> "HeldRun":
        files = (file for pattern in _NEEDED for file in folder.glob(pattern) if file.is_file())
        return cls({file.relative_to(folder).as_posix(): file.read_bytes() for file in files})

    @contextmanager
    def as_answer(self) -> Iterator[RunAnswer]:
        with tempfile.TemporaryDirectory() as folder:
            for name, content in self.files.items():
                write_bytes(Path(folder, name), content)
            # It finds its table as any run does that has moved along with its input.
            yield RunAnswer(folder, Params())
