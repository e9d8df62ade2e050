"""Params that name the input and the model."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from and_pipeline.store.params.section import Section

SAMPLE = "data/sample"
Paths = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]


class DataParams(Section):
    input: Paths = Field([SAMPLE], min_length=1, description="A WhoIsWho folder, or any files or folders of papers.")
    task: Literal["snd", "rnd", "ind"] = Field("snd", description="What the single stages work on; `run` sets it.")
    split: Literal["valid", "test"] = Field("valid", description="Which files of a WhoIsWho folder to predict.")
    labels: Paths = Field(
        [], description="More to train on: WhoIsWho folders, or files of papers whose authors carry ids."
    )
    model: str = Field(
        "auto", description="builtin, a model folder, or auto: train if there are labels, else use the built-in model."
    )
    method: str = Field("default", description="The default method, or a published system such as snd-all.")
