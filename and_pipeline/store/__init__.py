"""Files on disk or at a URL: schemas and versions, params, atomic writes, locks and the stage cache."""
