"""Data to run on: downloaded, held out from training, or invented."""
