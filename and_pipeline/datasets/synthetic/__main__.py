"""`python -m and_pipeline.datasets.synthetic`, in a clone, regenerates the samples."""

from pathlib import Path

from and_pipeline.datasets.synthetic import SAMPLE_FOLDER, write_sample
from and_pipeline.datasets.synthetic.scopus_export import write_scopus_export

EXPORT = Path("data", "scopus.csv")

write_sample(SAMPLE_FOLDER)
write_scopus_export(EXPORT)
print(f"Wrote {SAMPLE_FOLDER} and {EXPORT}")
