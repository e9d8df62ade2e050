"""Every param, with its one default. params.yaml is written from this."""

from pydantic import Field

from and_pipeline.store.params.cluster import ClusterParams
from and_pipeline.store.params.data import DataParams
from and_pipeline.store.params.engine import EngineParams
from and_pipeline.store.params.evaluate import EvaluateParams
from and_pipeline.store.params.evidence import BlockParams, EmbedParams, EvidenceParams, GraphWalkParams
from and_pipeline.store.params.ingest import IngestParams
from and_pipeline.store.params.methods import MethodsParams
from and_pipeline.store.params.profiles import ProfilesParams
from and_pipeline.store.params.registry import RegistryParams
from and_pipeline.store.params.section import Section
from and_pipeline.store.params.train import TrainParams


class Params(Section):
    data: DataParams = Field(default_factory=DataParams)
    ingest: IngestParams = Field(default_factory=IngestParams)
    evidence: EvidenceParams = Field(default_factory=EvidenceParams)
    block: BlockParams = Field(default_factory=BlockParams)
    embed: EmbedParams = Field(default_factory=EmbedParams)
    graph_walk: GraphWalkParams = Field(default_factory=GraphWalkParams)
    train: TrainParams = Field(default_factory=TrainParams)
    cluster: ClusterParams = Field(default_factory=ClusterParams)
    evaluate: EvaluateParams = Field(default_factory=EvaluateParams)
    profiles: ProfilesParams = Field(default_factory=ProfilesParams)
    registry: RegistryParams = Field(default_factory=RegistryParams)
    methods: MethodsParams = Field(default_factory=MethodsParams)
    engine: EngineParams = Field(default_factory=EngineParams)
