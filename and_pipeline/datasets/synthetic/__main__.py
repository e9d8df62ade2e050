"""`python -m and_pipeline.datasets.synthetic` regenerates the sample that ships in the package."""

from and_pipeline.datasets.synthetic import SAMPLE_FOLDER, write_sample

write_sample(SAMPLE_FOLDER)
print(f"Wrote {SAMPLE_FOLDER}")
