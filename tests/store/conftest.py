import uuid

import pytest

from and_pipeline.store.locations import as_path


@pytest.fixture(params=["path", "file://", "memory://"])
def folder(request, tmp_path):
    return as_path({"path": tmp_path, "file://": tmp_path.as_uri()}.get(request.param, f"memory://{uuid.uuid4().hex}"))
