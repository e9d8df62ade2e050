"""The pipeline: its plan, one thin module per stage, and the jobs and dvc.yaml that run them."""
