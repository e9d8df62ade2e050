"""Files on disk or at a URL: schemas and versions, atomic writes, the lock and the stage cache's manifests."""
