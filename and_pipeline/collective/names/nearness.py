"""How near two names are: their words are paired off, in whatever order and part they stand."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import polars as pl
from rapidfuzz import process
from rapidfuzz.distance import Indel

from and_pipeline.collective.names.chance import log_namesakes
from and_pipeline.collective.names.commonness import TOTAL, count_words, words_of
from and_pipeline.collective.names.recutting import recut
from and_pipeline.collective.names.words import Match, Words
from and_pipeline.evidence.arrays import Bools, Features, Floats, Ints, max_by, ranges
from and_pipeline.names.compare import compatible, marks_agree
from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.names.name import from_form
from and_pipeline.names.words import PARTICLES

DIFFERENT, NEAR, COMPATIBLE = range(3)
# From this likeness up, two names that are cut into words differently are one run of letters.
_ONE_RUN = 0.9
_WORTH_PARSING = 0.7
_MOST_EDITS = 6
_INITIAL_RARITY = 2.5
SHORT_NAME = pl.format("{} {}", "family", pl.col("first").str.head(1))
_parsed = lru_cache(maxsize=1 << 16)(from_form)


@dataclass(frozen=True)
class Names:
    """A row per distinct form."""

    forms: pl.Series
    entries: pl.DataFrame
    """A row per word of each form, in order: `name`, `word`, `is_family`, `place`, and its `number` in `words`."""
    words: Words
    names_here: int
    log_namesakes: Floats

    @classmethod
    def of(cls, forms: pl.Series, world: pl.DataFrame, here: pl.DataFrame) -> "Names":
        entries = words_of(recut(forms))
        is_particle = pl.col("word").is_in(sorted(PARTICLES - SURNAME_RANK.keys()))
        entries = entries.filter(~is_particle | ((~is_particle).sum().over("name") < 2))
        entries = entries.with_columns(
            number=pl.col("word").rank("dense").cast(pl.Int64) - 1,
            place=pl.int_range(pl.len()).over("name", "is_family"),
        )
        words, count = Words.of(entries["word"], world, here), int(here.filter(word=TOTAL)["family"].sum())
        return cls(forms, entries, words, count, log_namesakes(entries, words, world, here, len(forms)))

    @cached_property
    def table(self) -> pl.DataFrame:
        """Per form: its `family` name and `given` names, each run together, and counts of its `words`."""
        word, is_family = pl.col("word"), pl.col("is_family")
        parts = self.entries.group_by("name").agg(
            family=word.filter(is_family).str.join(""),
            given=word.filter(~is_family).str.join(""),
            first=word.filter(~is_family).first(),
            words=pl.len(),
            surnames=is_family.sum(),
            spelled=(word.str.len_bytes() > 1).sum(),
        )
        table = pl.select(name=pl.int_range(len(self.forms), dtype=pl.UInt32))
        table = table.join(parts, on="name", how="left", maintain_order="left")
        return table.with_columns(
            pl.col("family", "given", "first").fill_null(""),
            pl.col("words", "surnames", "spelled").fill_null(0).cast(pl.Int64),
            family_key=_family_keys(self.forms),
            east_asian=pl.col("family").is_in(list(SURNAME_RANK)).fill_null(False),
        )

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
        """The features of these pairs of forms, and whether the `left_covers` the right, or the `right_covers` it."""
        count, words = len(left), self.words
        pair, a, b, match, distance = self._paired_words(left, right)
        number, is_family, place = (self.entries[name].to_numpy() for name in ("number", "is_family", "place"))
        x, y, spelled = number[a], number[b], match >= Match.CUT

        def total(values: Floats) -> Floats:
            return np.bincount(pair, values, count)

        def most(values: Floats) -> Floats:
            return max_by(values.astype(np.float64), pair, count)

        size, long = (self.table[name].to_numpy() for name in ("words", "spelled"))
        left_over = [size[side] - total(np.ones(len(pair))) for side in (left, right)]
        long_over = [long[side] - total(words["letters"][w] > 1) for side, w in ((left, x), (right, y))]
        families, givens = is_family[a] & is_family[b], ~is_family[a] & ~is_family[b]
        rarity = np.minimum(words["rarity"][x], words["rarity"][y])
        in_part = np.where(families, *(np.minimum(words[n][x], words[n][y]) for n in ("family_rarity", "given_rarity")))
        shared = np.where(spelled, np.where(families | givens, in_part, rarity), _INITIAL_RARITY)
        here = np.maximum(words["here"][x], words["here"][y])
        differs, east_asian = spelled & (match != Match.EQUAL), self._east_asian(left, right)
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
            "name_words_paired": total(np.ones(len(pair))),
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
        one_run = features["name_letters_alike"] >= np.where(east_asian, 1, _ONE_RUN)
        one_run &= long[left] != long[right]
        # Where both have a word that the other lacks, they contradict each other, unless one adds a second surname
        # and the other a given name.
        surnames = self.table["surnames"].to_numpy()
        surnames_over = [surnames[side] - total(is_family[w]) for side, w in ((left, a), (right, b))]
        each_its_own = (np.minimum(*surnames_over) == 0) & (np.minimum(*np.subtract(left_over, surnames_over)) == 0)
        each_its_own &= (total(families * spelled * (place[a] + place[b] == 0)) > 0) & (total(givens * spelled) > 0)
        fits = (features["name_left_over_min"] == 0) | (each_its_own & ~east_asian)
        fits &= (features["name_words_spelled"] > 0) & (total(distance * differs * (match != Match.CUT)) <= _MOST_EDITS)
        fits &= (features["name_words_paired"] > 1) | (np.maximum(size[left], size[right]) <= 3)
        features["name_standing"] = self._standing(left, right, features, fits | one_run)
        for key, ours, theirs, over in (("left", x, y, left_over[1]), ("right", y, x, left_over[0])):
            shortened = np.isin(match, (Match.INITIAL, Match.CUT)) & (words["letters"][ours] < words["letters"][theirs])
            features[f"{key}_covers"] = (features["name_standing"] != DIFFERENT) & (
                one_run | (over + total(shortened) == 0)
            )
        features["name_shared_rarity_for_size"] = features["name_shared_rarity"] - np.log(self.names_here + 300)
        return features

    def _east_asian(self, left: Ints, right: Ints) -> Bools:
        east_asian = self.table["east_asian"].to_numpy()
        return east_asian[left] | east_asian[right]

    def _paired_words(self, left: Ints, right: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
        """The pair of names, the two entries, their `Match` and their edit distance. Best matches pair off first."""
        size = self.table["words"].to_numpy()
        starts = np.cumsum(size) - size
        ways = size[left] * size[right]
        pair = np.repeat(np.arange(len(left)), ways)
        i, j = np.divmod(ranges(np.zeros_like(ways), ways), size[right][pair])
        a, b = starts[left][pair] + i, starts[right][pair] + j
        number, is_family, place = (self.entries[name].to_numpy() for name in ("number", "is_family", "place"))
        match, distance = self.words.match(number[a], number[b], self._east_asian(left, right)[pair])
        merit = 4 * match + 2 * (is_family[a] == is_family[b]) + (place[a] == place[b])
        open_rows = np.flatnonzero(match)
        open_rows = open_rows[np.lexsort((-merit[open_rows], pair[open_rows]))]
        taken_a, taken_b = np.zeros((2, len(left)), np.int64)
        chosen = [open_rows[:0]]
        while len(open_rows):
            best = open_rows[np.diff(pair[open_rows], prepend=-1) != 0]
            chosen.append(best)
            taken_a[pair[best]] |= 1 << i[best]
            taken_b[pair[best]] |= 1 << j[best]
            used = taken_a[pair[open_rows]] >> i[open_rows] | taken_b[pair[open_rows]] >> j[open_rows]
            open_rows = open_rows[used & 1 == 0]
        rows = np.concatenate(chosen)
        return pair[rows], a[rows], b[rows], match[rows], distance[rows]

    def _letters_alike(self, left: Ints, right: Ints) -> Floats:
        """For names that are cut into words differently: Devi Sowjanya P and P Devisowjanya."""
        family, given = self.table["family"], self.table["given"]
        if not len(left):
            return np.zeros(0)
        orders = family + given, given + family
        ours, theirs = ([order.gather(side).to_list() for order in orders] for side in (left, right))
        return np.max([process.cpdist(a, b, scorer=Indel.normalized_similarity) for a in ours for b in theirs], axis=0)

    @cached_property
    def _is_open_to_parsing(self) -> Bools:
        """Two names of two words each are compatible only where they are near, unless one can be read otherwise."""
        has_more = self.forms.str.contains(r"[ |]|,(?:[a-z]{2}|chr)(?:;|$)") | (self.table["words"] != 2)
        return has_more.to_numpy()

    def _standing(self, left: Ints, right: Ints, features: Features, near: Bools) -> Floats:
        standing = np.where(left == right, COMPATIBLE, np.where(near, NEAR, DIFFERENT))
        may_fit = near | (features["name_words_paired"] > 1) | (features["name_letters_alike"] > _WORTH_PARSING)
        may_fit &= near | self._is_open_to_parsing[left] | self._is_open_to_parsing[right]
        rows = np.flatnonzero((left != right) & may_fit)
        parsed = (map(_parsed, self.forms.gather(side[rows]).to_list()) for side in (left, right))
        for row, ours, theirs in zip(rows.tolist(), *parsed, strict=True):
            if compatible(ours, theirs):
                standing[row] = COMPATIBLE
            elif not marks_agree(ours, theirs):
                standing[row] = DIFFERENT
        return standing


def _family_keys(forms: pl.Series) -> pl.Series:
    written = forms.str.extract("^[^,]*", 0)
    distinct = written.unique()
    return written.replace(distinct, pl.Series([from_form(each).family for each in distinct], dtype=pl.String))


def are_near(form: str, other: str, world: pl.DataFrame) -> bool:
    """Or compatible."""
    return bool(standings(pl.Series([form]), pl.Series([other]), world)[0] != DIFFERENT)


def standings(left: pl.Series, right: pl.Series, world: pl.DataFrame) -> pl.Series:
    """DIFFERENT, NEAR or COMPATIBLE for each pair of forms."""
    pairs = pl.DataFrame({"left": left, "right": right})
    asked = pairs.filter(pl.col("left") != pl.col("right")).unique()
    found = np.zeros(0)
    if len(asked):
        forms = pl.concat([asked["left"], asked["right"]]).unique().sort()
        rows = (forms.search_sorted(asked[side]).to_numpy().astype(np.int64) for side in ("left", "right"))
        found = Names.of(forms, world, count_words(forms)).compare(*rows)["name_standing"]
    asked = asked.with_columns(standing=pl.Series(found, dtype=pl.Int8, strict=False))
    return pairs.join(asked, on=["left", "right"], how="left", maintain_order="left")["standing"].fill_null(COMPATIBLE)
