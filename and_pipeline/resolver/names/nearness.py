"""How near two names are."""

from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add

import numpy as np
import polars as pl
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import Indel

from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.names.languages.syllables import PINYIN
from and_pipeline.names.matching.compare import compatible, marks_agree
from and_pipeline.names.name import from_form
from and_pipeline.names.parsing.words import PARTICLES
from and_pipeline.resolver.evidence.arrays import Bools, Features, Floats, Ints, max_by
from and_pipeline.resolver.evidence.text.hash_index import in_alphabetical_order
from and_pipeline.resolver.names.chance import log_namesakes
from and_pipeline.resolver.names.commonness import PLACE, TOTAL, count_words, words_of
from and_pipeline.resolver.names.pairing import Pairing
from and_pipeline.resolver.names.recutting import recut
from and_pipeline.resolver.names.words import Match, Words

DIFFERENT, NEAR, COMPATIBLE = range(3)
# From this likeness up, two names that are cut into words differently are one run of letters.
_ONE_RUN = 0.9
_WORTH_PARSING = 0.7
_ROUNDING = 1e-6
_INITIAL_RARITY = 2.5
SHORT_NAME = pl.format("{} {}", "family", pl.col("first").str.head(1))


@dataclass(frozen=True)
class Names:
    """A row per distinct form."""

    forms: pl.Series
    entries: pl.DataFrame
    """A row per word of each form, in order: `name`, `word`, `is_family`, `place`, and its `number` in `words`."""
    words: Words
    world: pl.DataFrame
    here: pl.DataFrame

    @classmethod
    def of(cls, forms: pl.Series, world: pl.DataFrame, here: pl.DataFrame) -> "Names":
        entries = words_of(recut(forms))
        is_particle = pl.col("word").is_in(sorted(PARTICLES - SURNAME_RANK.keys()))
        entries = entries.filter(~is_particle | ((~is_particle).sum().over("name") < 2))
        words, number = in_alphabetical_order(entries["word"])
        return cls(forms, entries.with_columns(number=number, place=PLACE), Words.of(words, world, here), world, here)

    @cached_property
    def names_here(self) -> int:
        return int(self.here.filter(word=TOTAL)["family"].sum())

    @cached_property
    def log_namesakes(self) -> Floats:
        return log_namesakes(self.entries, self.words, self.world, self.here, len(self.forms))

    @cached_property
    def table(self) -> pl.DataFrame:
        """Per form: its `family` name and `given` names, each run together, and counts of its `words`."""
        count, word, name = len(self.forms), self.entries["word"], self.entries["name"].to_numpy()
        is_family, place = (self.entries[column].to_numpy() for column in ("is_family", "place"))
        is_spelled = word.str.len_bytes().to_numpy() > 1

        def at(part: Bools, number: int) -> pl.Series:
            entries, found = np.flatnonzero(part & (place == number)), np.full(count, len(word))
            found[name[entries]] = entries
            return word.extend_constant("", 1).gather(found)

        def run_together(part: Bools) -> pl.Series:
            return reduce(add, (at(part, number) for number in range(place[part].max(initial=0) + 1)))

        return pl.DataFrame(
            {
                "name": np.arange(count, dtype=np.uint32),
                "family": run_together(is_family),
                "given": run_together(~is_family),
                "first": at(~is_family, 0),
                "words": np.bincount(name, minlength=count),
                "surnames": np.bincount(name[is_family], minlength=count),
                "spelled": np.bincount(name[is_spelled], minlength=count),
            }
        ).with_columns(east_asian=pl.col("family").is_in(list(SURNAME_RANK)))

    @cached_property
    def in_pinyin(self) -> tuple[Ints, Ints]:
        """A number for each form's family name, and one for its given name if both are in pinyin, or else -1."""
        word = f"(?:{'|'.join(sorted(PINYIN))}){{1,2}}"
        is_plain = self.forms.str.contains(f"^{word},{word}$") & self.table["east_asian"] & (self.table["words"] == 2)
        family, given = (self.table[part].rank("dense").cast(pl.Int64).to_numpy() for part in ("family", "given"))
        return family, np.where(is_plain, given, -1)

    @cached_property
    def short(self) -> tuple[Ints, Floats]:
        """A number for each form's family name and initial, and how rare each of those is."""
        key = SHORT_NAME.rank("dense").cast(pl.Int64) - 1
        short, families = self.table.select(key).to_series().to_numpy(), self.entries.filter("is_family")
        rarity = (self.words["family_rarity"][families["number"]] / 12).astype(np.float32)
        return short, max_by(rarity, short[families["name"]], int(short.max()) + 1)

    @cached_property
    def rarity(self) -> Floats:
        """Of each form: that of its words together."""
        number = self.entries["number"].to_numpy()
        in_part = np.where(
            self.entries["is_family"], self.words["family_rarity"][number], self.words["given_rarity"][number]
        )
        each = np.where(self.words["letters"][number] > 1, in_part, _INITIAL_RARITY)
        return np.bincount(self.entries["name"], each, len(self.forms))

    def compare(self, left: Ints, right: Ints) -> Features:
        """The features of these pairs of forms."""
        words, pairing = self.words, self._pairing(left, right)
        a, b, match, distance, total, most = (
            pairing.a,
            pairing.b,
            pairing.match,
            pairing.distance,
            pairing.total,
            pairing.most,
        )
        number, is_family, place = (self.entries[name].to_numpy() for name in ("number", "is_family", "place"))
        x, y, spelled = number[a], number[b], match >= Match.CUT
        long, left_over = self.table["spelled"].to_numpy(), pairing.left_over
        long_over = [long[side] - total(words["letters"][w] > 1) for side, w in ((left, x), (right, y))]
        families, givens = is_family[a] & is_family[b], ~is_family[a] & ~is_family[b]
        rarity = np.minimum(words["rarity"][x], words["rarity"][y])
        in_part = np.where(families, *(np.minimum(words[n][x], words[n][y]) for n in ("family_rarity", "given_rarity")))
        shared = np.where(spelled, np.where(families | givens, in_part, rarity), _INITIAL_RARITY)
        here = np.maximum(words["here"][x], words["here"][y])
        differs, east_asian = spelled & (match != Match.EQUAL), pairing.east_asian
        features = {
            "name_shared_rarity": total(shared),
            "name_shared_rarity_here": total(np.where(spelled, np.log((self.names_here + 300) / here.clip(1)), 2.5)),
            "name_rarest_word": most(rarity * spelled),
            "name_family_rarity": most(shared * families * spelled),
            "name_given_rarity": most(shared * givens * spelled),
            "name_given_sources": most(np.maximum(words["sources"][x], words["sources"][y]) * givens * spelled),
            "name_family_sources": most(np.maximum(words["sources"][x], words["sources"][y]) * ~givens * spelled),
            "name_family_here": most(np.where(families, here, 0)),
            "name_family_match": most(match * families),
            "name_first_match": most(match * givens * (place[a] + place[b] == 0)),
            "name_words_equal": total(match == Match.EQUAL),
            "name_words_spelled": total(spelled),
            "name_words_paired": pairing.paired,
            "name_initials_filled": total(match == Match.INITIAL),
            "name_words_moved": total(~(families | givens)),
            "name_words_reordered": total((families | givens) & (place[a] != place[b])),
            "name_left_over_min": np.minimum(*left_over),
            "name_left_over_max": np.maximum(*left_over),
            "name_words_dropped": np.add(*long_over),
            "name_spelling_edits": total(distance * differs),
            "name_spelling_kind": most((Match.EQUAL - match) * differs),
            "name_spelling_rarity": most(np.maximum(words["rarity"][x], words["rarity"][y]) * differs),
            "name_spelling_sources": most(np.minimum(words["sources"][x], words["sources"][y]) * differs),
            "name_spelled_min": np.minimum(long[left], long[right]),
            "name_spelled_max": np.maximum(long[left], long[right]),
            "name_east_asian": east_asian,
            "name_letters_alike": self._letters_alike(left, right),
            "name_unexpected": -np.maximum(self.log_namesakes[left], self.log_namesakes[right]),
            "name_unexpected_fuller": -np.minimum(self.log_namesakes[left], self.log_namesakes[right]),
        }
        one_run = self._is_one_run(pairing, features["name_letters_alike"])
        features["name_standing"] = self._standing(pairing, pairing.fits | one_run, features["name_letters_alike"])
        features["name_shared_rarity_for_size"] = features["name_shared_rarity"] - np.log(self.names_here + 300)
        return features

    def covering(self, left: Ints, right: Ints) -> Features:
        """For forms that do not differ: whether the `left_covers` the right, and whether the `right_covers` it."""
        pairing, long = self._pairing(left, right), self.table["spelled"].to_numpy()
        alike, rows = np.zeros(len(left), np.float32), np.flatnonzero(long[left] != long[right])
        alike[rows] = self._letters_alike(left[rows], right[rows])
        one_run, is_short = self._is_one_run(pairing, alike), np.isin(pairing.match, (Match.INITIAL, Match.CUT))
        x, y = (self.words["letters"][self.entries["number"].to_numpy()[side]] for side in (pairing.a, pairing.b))
        left_covers = one_run | (pairing.left_over[1] + pairing.total(is_short & (x < y)) == 0)
        right_covers = one_run | (pairing.left_over[0] + pairing.total(is_short & (y < x)) == 0)
        # A name without a suffix or dates may be either of two people's, and so is no bridge between them.
        marks = [self.forms.gather(side).str.extract("(;.*)").fill_null("") for side in (left, right)]
        same = (marks[0] == marks[1]).to_numpy()
        return {
            "left_covers": left_covers & (same | ~self._has_marks[right]),
            "right_covers": right_covers & (same | ~self._has_marks[left]),
        }

    def differ(self, left: Ints, right: Ints, *, by_words_alone: bool = False) -> Bools:
        """Whether the standing is DIFFERENT. Names of two blocks need no more than their words, and no parser."""
        pairing, long = self._pairing(left, right), self.table["spelled"].to_numpy()
        in_doubt = (long[left] != long[right]) | (
            (pairing.paired < 2) & self._may_parse(pairing) & ~np.bool_(by_words_alone)
        )
        alike, rows = np.zeros(len(left), np.float32), np.flatnonzero(in_doubt & ~pairing.fits)
        rows = rows[self._may_be_alike(left[rows], right[rows], _ONE_RUN if by_words_alone else _WORTH_PARSING)]
        alike[rows] = self._letters_alike(left[rows], right[rows])
        near = pairing.fits | self._is_one_run(pairing, alike)
        if by_words_alone:
            return ~near
        has_marks = self._has_marks
        return self._standing(pairing, near, alike, asked=~near | (has_marks[left] & has_marks[right])) == DIFFERENT

    def _pairing(self, left: Ints, right: Ints) -> Pairing:
        return Pairing.of(self.entries, self.table, self.words, left, right)

    def _is_one_run(self, pairing: Pairing, letters_alike: Floats) -> Bools:
        long = self.table["spelled"].to_numpy()
        return (letters_alike >= np.where(pairing.east_asian, 1, _ONE_RUN)) & (
            long[pairing.left] != long[pairing.right]
        )

    def _letters_alike(self, left: Ints, right: Ints) -> Floats:
        """For names that are cut into words differently: Devi Sowjanya P and P Devisowjanya."""
        alike, rows = np.ones(len(left), np.float32), np.flatnonzero(left != right)
        if not len(rows):
            return alike
        ours, theirs = (self._run_together(side[rows]) for side in (left, right))
        each = [process.cpdist(a, b, scorer=Indel.normalized_similarity) for a in ours for b in theirs]
        alike[rows] = np.max(each, axis=0)
        return alike

    def _may_be_alike(self, left: Ints, right: Ints, likeness: float) -> Bools:
        """Each letter that only one of the two has is an edit."""
        held, length = self._letters_held
        edits = np.maximum(np.bitwise_count(held[left] ^ held[right]), np.abs(length[left] - length[right]))
        return edits <= (1 - likeness + _ROUNDING) * (length[left] + length[right])

    @cached_property
    def _letters_held(self) -> tuple[Ints, Floats]:
        """Of each form: its letters as bits, and how many it has."""
        name, number = (self.entries[column].to_numpy() for column in ("name", "number"))
        held = np.zeros(len(self.forms), np.int32)
        np.bitwise_or.at(held, name, self.words.letters_held[number])
        return held, np.bincount(name, self.words["letters"][number], len(held))

    def _run_together(self, names: Ints) -> list[NDArray[np.object_]]:
        distinct, slot = np.unique(names, return_inverse=True)
        family, given = (self.table[part].gather(distinct).to_numpy() for part in ("family", "given"))
        return [(family + given)[slot], (given + family)[slot]]

    def _may_parse(self, pairing: Pairing) -> Bools:
        return self._is_open_to_parsing[pairing.left] | self._is_open_to_parsing[pairing.right]

    @cached_property
    def _has_marks(self) -> Bools:
        return self.forms.str.contains(";", literal=True).to_numpy()

    @cached_property
    def _is_open_to_parsing(self) -> Bools:
        """Two names of two words each are compatible only where they are near, unless one can be read otherwise."""
        has_more = self.forms.str.contains(r"[ |]|,(?:[a-z]{2}|chr)(?:;|$)") | (self.table["words"] != 2)
        return has_more.to_numpy()

    def _standing(self, pairing: Pairing, near: Bools, letters_alike: Floats, asked: Bools | bool = True) -> Floats:
        left, right = pairing.left, pairing.right
        standing = np.where(left == right, COMPATIBLE, np.where(near, NEAR, DIFFERENT))
        may_fit = near | (((pairing.paired > 1) | (letters_alike > _WORTH_PARSING)) & self._may_parse(pairing))
        rows = np.flatnonzero((left != right) & may_fit & asked)
        parsed = (map(from_form, self.forms.gather(side[rows]).to_list()) for side in (left, right))
        for row, ours, theirs in zip(rows.tolist(), *parsed, strict=True):
            if compatible(ours, theirs):
                standing[row] = COMPATIBLE
            elif not marks_agree(ours, theirs):
                standing[row] = DIFFERENT
        return standing


def are_near(form: str, other: str, world: pl.DataFrame) -> bool:
    """Or compatible."""
    return bool(standings(pl.Series([form]), pl.Series([other]), world)[0] != DIFFERENT)


def standings(left: pl.Series, right: pl.Series, world: pl.DataFrame) -> pl.Series:
    """DIFFERENT, NEAR or COMPATIBLE for each pair of forms."""
    pairs = pl.DataFrame({"left": left, "right": right})
    asked = pairs.filter(pl.col("left") != pl.col("right")).unique()
    found = np.zeros(0)
    if len(asked):
        forms, rows = in_alphabetical_order(pl.concat([asked["left"], asked["right"]]))
        found = Names.of(forms, world, count_words(forms)).compare(*np.split(rows, 2))["name_standing"]
    asked = asked.with_columns(standing=pl.Series(found, dtype=pl.Int8, strict=False))
    return pairs.join(asked, on=["left", "right"], how="left", maintain_order="left")["standing"].fill_null(COMPATIBLE)
