"""What names, ORCIDs and shared papers say about a mention and a profile, whatever the boosters think."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from and_pipeline.resolver.evidence.arrays import Bools, Floats, Ints, reduce_by
from and_pipeline.resolver.evidence.constraints import NO_IDENTITY, BitSets, Constraints, barred_by_all
from and_pipeline.resolver.profiles.membership import Membership


@dataclass(frozen=True)
class Rules:
    """A profile is the user's and may contradict itself, so the rules of a group would be too strict for it."""

    mentions: Constraints
    members: Membership

    def barred(self, mention: Ints, profile: Ints) -> Bools:
        """The profile has another author of the paper, another ORCID, or only names that do not fit. Broadcasts."""
        own, theirs = self.mentions.identity[mention], self.identity[profile]
        barred = (own != NO_IDENTITY) & (theirs != NO_IDENTITY) & (own != theirs)
        for of_mention, of_profile in ((self.mentions.names, self._barred_names), (self.mentions.papers, self._papers)):
            if of_profile[profile].any():
                barred = barred | (of_mention[mention] & of_profile[profile]).astype(bool)
        return barred

    @cached_property
    def _papers(self) -> BitSets:
        return reduce_by(np.bitwise_or, self.mentions.papers[self.members.mention], self.members.profile)

    @cached_property
    def _identities(self) -> pl.DataFrame:
        rows = pl.DataFrame({"profile": self.members.profile, "identity": self.mentions.identity[self.members.mention]})
        return rows.filter(pl.col("identity") != NO_IDENTITY).group_by("profile", "identity").len()

    @cached_property
    def identity(self) -> Ints:
        """Per profile, the ORCID that more of its mentions carry than any other."""
        most = self._identities.filter(pl.col("len") == pl.col("len").max().over("profile"))
        most = most.filter(pl.col("profile").is_unique())
        identity = np.full(len(self.members.ids), NO_IDENTITY)
        identity[most["profile"].to_numpy()] = most["identity"].to_numpy()
        return identity

    def by_identity(self, asked: Ints) -> pl.DataFrame:
        """`mention`, `profile`: for those of `asked` whose ORCID is in a profile, the one that has it most often."""
        owners = self._identities.sort("len", "profile", descending=[True, False]).unique("identity", keep="first")
        own = pl.DataFrame({"mention": asked, "identity": self.mentions.identity[asked]})
        return own.join(owners, on="identity", maintain_order="left").select("mention", "profile")

    def name_clashes(self) -> Floats:
        """Per member, the share of the profile's mentions whose name cannot be its own."""
        members, shares = self.members, np.zeros(len(self.members.mention))
        for _, rows in self._with_rival_names():
            clashes = self.mentions.name_conflicts(members.mention[rows])
            shares[rows] = 0 if clashes is None else clashes.mean(axis=1)
        return shares

    @cached_property
    def _barred_names(self) -> BitSets:
        barred = np.zeros(len(self.members.ids), object)
        for profile, rows in self._with_rival_names():
            mention = self.members.mention[rows]
            barred[profile] = barred_by_all(self.mentions.names[mention], self.mentions.barred_names[mention])
        return barred

    def _with_rival_names(self) -> list[tuple[int, slice]]:
        """The profiles with a name that bars another of the block, and their rows in the membership."""
        members, ends = self.members, np.cumsum(self.members.size)
        profiles = np.unique(members.profile[self.mentions.barred_names[members.mention].astype(bool)])
        return [(profile, slice(ends[profile] - members.size[profile], ends[profile])) for profile in profiles]
