# Written by `and-pipeline init`.
stages:
  ingest:
    cmd: and-pipeline ingest
    deps:
    - ${data.input}
    params:
    - data
    - ingest
    outs:
    - artifacts/ingest
    - artifacts/sources.csv
  block:
    cmd: and-pipeline block
    deps:
    - artifacts/ingest
    params:
    - block
    - evidence
    outs:
    - artifacts/block
  embed:
    cmd: and-pipeline embed
    deps:
    - artifacts/block
    params:
    - embed
    - data.model
    outs:
    - artifacts/embed
  graph-walk:
    cmd: and-pipeline graph-walk
    deps:
    - artifacts/block
    - artifacts/embed
    params:
    - graph_walk
    outs:
    - artifacts/graph-walk
  features:
    cmd: and-pipeline features
    deps:
    - artifacts/block
    - artifacts/embed
    - artifacts/graph-walk
    outs:
    - artifacts/features
  train:
    cmd: and-pipeline train
    deps:
    - artifacts/block
    - artifacts/embed
    - artifacts/graph-walk
    - artifacts/features
    params:
    - train
    - data.model
    - cluster.algorithm
    - cluster.eps
    - cluster.min_samples
    - cluster.tightness
    - cluster.group_neighbours
    - cluster.collective
    outs:
    - artifacts/train
  cluster:
    cmd: and-pipeline cluster
    deps:
    - artifacts/ingest
    - artifacts/block
    - artifacts/embed
    - artifacts/graph-walk
    - artifacts/features
    - artifacts/train
    params:
    - cluster
    outs:
    - artifacts/cluster
    - artifacts/mentions.csv
    - artifacts/mentions.parquet
    - artifacts/profiles.csv
    - artifacts/profiles.parquet
  evaluate:
    cmd: and-pipeline evaluate
    deps:
    - artifacts/ingest
    - artifacts/block
    - artifacts/cluster
    - ${data.input}
    params:
    - evaluate
    outs:
    - artifacts/evaluate
    - artifacts/report.html
  rnd-ingest:
    cmd: and-pipeline ingest --out artifacts/rnd --set data.task=rnd --model artifacts/train/model
    deps:
    - ${data.input}
    - artifacts/train
    params:
    - data
    - ingest
    outs:
    - artifacts/rnd/ingest
    - artifacts/rnd/sources.csv
  rnd-block:
    cmd: and-pipeline block --out artifacts/rnd --set data.task=rnd --model artifacts/train/model
    deps:
    - artifacts/rnd/ingest
    params:
    - block
    - evidence
    outs:
    - artifacts/rnd/block
  rnd-embed:
    cmd: and-pipeline embed --out artifacts/rnd --set data.task=rnd --model artifacts/train/model
    deps:
    - artifacts/rnd/block
    - artifacts/train
    params:
    - embed
    - data.model
    outs:
    - artifacts/rnd/embed
  rnd-graph-walk:
    cmd: and-pipeline graph-walk --out artifacts/rnd --set data.task=rnd --model artifacts/train/model
    deps:
    - artifacts/rnd/block
    - artifacts/rnd/embed
    params:
    - graph_walk
    outs:
    - artifacts/rnd/graph-walk
  rnd-features:
    cmd: and-pipeline features --out artifacts/rnd --set data.task=rnd --model artifacts/train/model
    deps:
    - artifacts/rnd/block
    - artifacts/rnd/embed
    - artifacts/rnd/graph-walk
    outs:
    - artifacts/rnd/features
  rnd-train:
    cmd: and-pipeline train --out artifacts/rnd --set data.task=rnd --model artifacts/train/model
    deps:
    - artifacts/rnd/block
    - artifacts/rnd/embed
    - artifacts/rnd/graph-walk
    - artifacts/rnd/features
    - artifacts/train
    params:
    - train
    - data.model
    - cluster.algorithm
    - cluster.eps
    - cluster.min_samples
    - cluster.tightness
    - cluster.group_neighbours
    - cluster.collective
    outs:
    - artifacts/rnd/train
  rnd-assign:
    cmd: and-pipeline assign --out artifacts/rnd --set data.task=rnd --model artifacts/train/model
    deps:
    - artifacts/rnd/ingest
    - artifacts/rnd/block
    - artifacts/rnd/embed
    - artifacts/rnd/graph-walk
    - artifacts/rnd/features
    - artifacts/rnd/train
    params:
    - profiles.assign_threshold
    - cluster
    - graph_walk
    outs:
    - artifacts/rnd/assign
    - artifacts/rnd/mentions.csv
    - artifacts/rnd/mentions.parquet
    - artifacts/rnd/profiles.csv
    - artifacts/rnd/profiles.parquet
  rnd-evaluate:
    cmd: and-pipeline evaluate --out artifacts/rnd --set data.task=rnd --model artifacts/train/model
    deps:
    - artifacts/rnd/ingest
    - artifacts/rnd/block
    - artifacts/rnd/assign
    - ${data.input}
    params:
    - evaluate
    outs:
    - artifacts/rnd/evaluate
    - artifacts/rnd/report.html
  ind-ingest:
    cmd: and-pipeline ingest --out artifacts/ind --set data.task=ind --model artifacts/train/model
    deps:
    - ${data.input}
    - artifacts/train
    params:
    - data
    - ingest
    outs:
    - artifacts/ind/ingest
    - artifacts/ind/sources.csv
  ind-block:
    cmd: and-pipeline block --out artifacts/ind --set data.task=ind --model artifacts/train/model
    deps:
    - artifacts/ind/ingest
    params:
    - block
    - evidence
    outs:
    - artifacts/ind/block
  ind-embed:
    cmd: and-pipeline embed --out artifacts/ind --set data.task=ind --model artifacts/train/model
    deps:
    - artifacts/ind/block
    - artifacts/train
    params:
    - embed
    - data.model
    outs:
    - artifacts/ind/embed
  ind-graph-walk:
    cmd: and-pipeline graph-walk --out artifacts/ind --set data.task=ind --model artifacts/train/model
    deps:
    - artifacts/ind/block
    - artifacts/ind/embed
    params:
    - graph_walk
    outs:
    - artifacts/ind/graph-walk
  ind-features:
    cmd: and-pipeline features --out artifacts/ind --set data.task=ind --model artifacts/train/model
    deps:
    - artifacts/ind/block
    - artifacts/ind/embed
    - artifacts/ind/graph-walk
    outs:
    - artifacts/ind/features
  ind-train:
    cmd: and-pipeline train --out artifacts/ind --set data.task=ind --model artifacts/train/model
    deps:
    - artifacts/ind/block
    - artifacts/ind/embed
    - artifacts/ind/graph-walk
    - artifacts/ind/features
    - artifacts/train
    params:
    - train
    - data.model
    - cluster.algorithm
    - cluster.eps
    - cluster.min_samples
    - cluster.tightness
    - cluster.group_neighbours
    - cluster.collective
    outs:
    - artifacts/ind/train
  ind-audit:
    cmd: and-pipeline audit --out artifacts/ind --set data.task=ind --model artifacts/train/model
    deps:
    - artifacts/ind/ingest
    - artifacts/ind/block
    - artifacts/ind/embed
    - artifacts/ind/graph-walk
    - artifacts/ind/features
    - artifacts/ind/train
    params:
    - profiles.suspect_threshold
    - cluster
    - graph_walk
    outs:
    - artifacts/ind/audit
    - artifacts/ind/mentions.csv
    - artifacts/ind/mentions.parquet
    - artifacts/ind/profiles.csv
    - artifacts/ind/profiles.parquet
    - artifacts/ind/suspects.csv
    - artifacts/ind/suspects.parquet
    - artifacts/ind/id_fixes.csv
  ind-evaluate:
    cmd: and-pipeline evaluate --out artifacts/ind --set data.task=ind --model artifacts/train/model
    deps:
    - artifacts/ind/ingest
    - artifacts/ind/block
    - artifacts/ind/audit
    - ${data.input}
    params:
    - evaluate
    outs:
    - artifacts/ind/evaluate
    - artifacts/ind/report.html
metrics:
- artifacts/evaluate/metrics.json
- artifacts/rnd/evaluate/metrics.json
- artifacts/ind/evaluate/metrics.json
plots:
- Precision and recall by name:
    template: scatter
    x: pairwise_recall
    y:
      artifacts/evaluate/names.csv: pairwise_precision
- F1 by size of name:
    template: scatter
    x: mentions
    y:
      artifacts/evaluate/names.csv: pairwise_f1
