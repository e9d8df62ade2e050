"""`python -m scripts.synthetic`, in a clone, regenerates the samples."""

from pathlib import Path

from scripts.synthetic import SAMPLE_FOLDER, write_sample
from scripts.synthetic.scopus_export import write_scopus_export

EXPORT = Path("data", "scopus.csv")

write_sample(SAMPLE_FOLDER)
write_scopus_export(EXPORT)
print(f"Wrote {SAMPLE_FOLDER} and {EXPORT}")
