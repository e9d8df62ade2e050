"""Params of the stages that turn records into features."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from and_pipeline.store.params.section import Section

Attribute = Literal["org", "abstract", "venue", "coauthors"]
Attributes = Annotated[
    list[Attribute],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    AfterValidator(lambda values: sorted(set(values))),
]


class EvidenceParams(Section):
    orcid: bool = Field(True, description="Equal ORCIDs join mentions and different ones keep them apart.")
    without: Attributes = Field(
        [], description="Hide these from the default method, to see their worth: org, abstract, venue, coauthors."
    )


class BlockParams(Section):
    max_linked: int = Field(
        3000, ge=1, description="Mentions up to which a nickname or a swapped name order may link two blocks."
    )
    partition_mentions: int = Field(
        12_000, ge=1, description="Most mentions in a partition, unless one block has more."
    )
    train_cases: bool = Field(True, description="Also train on thinned, sparse and single-author variations of blocks.")
    max_train_mentions: int = Field(100_000, ge=1, description="Of more labelled mentions, a sample of names is used.")


class EmbedParams(Section):
    encoder: Literal["word2vec", "sentence-transformers"] = Field(
        "word2vec", description="word2vec (gensim), or sentence-transformers, which needs the neural extra."
    )
    sentence_model: str = Field("sentence-transformers/all-MiniLM-L6-v2", description="Its name or folder.")
    fit_lexicon: bool = Field(
        False, description="In training, fit word vectors and term counts anew instead of taking the built-in ones."
    )


class GraphWalkParams(Section):
    neighbours: int = Field(10, ge=1, description="Closest mentions that each mention is scored against.")
    tile_size: int = Field(2000, ge=16, description="Most mentions compared all with all; a larger block is cut up.")
