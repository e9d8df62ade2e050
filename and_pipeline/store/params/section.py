"""The base of every params section."""

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """A field's description becomes its comment in params.yaml, so every field needs one."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)
