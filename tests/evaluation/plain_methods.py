"""Methods as a third party would write them."""

import os

import polars as pl

from and_pipeline.methods.interface import SndMethod


class ByVenue(SndMethod):
    needs_labels = False

    def cluster(self, records):
        return records.select(profile="venue", confidence=pl.lit(0.9))


class Crashing(ByVenue):
    def cluster(self, records):
        os._exit(9)
