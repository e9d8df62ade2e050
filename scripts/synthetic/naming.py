"""Invented names of people, organisations and projects, built from syllables."""

from itertools import product
from string import ascii_uppercase

import numpy as np
import polars as pl

from scripts.synthetic.draws import blank_some, pick, zipf

GIVEN_SYLLABLES = (
    "Al Bel Cal Dar El Fen Gal Hal Is Jor Kar Lor Mar Nel Or Pel Ren Sel Tal Ul Ver Wil Yar Zan Am Cor Dav Ev Lis Tor",
    "ena ian ina is ora en ika on ela ias ette ik ara eo una ic ida an iel isa",
)
FAMILY_SYLLABLES = (
    "Ash Bran Cald Dorn Eld Farn Grev Holm Ing Jarn Kest Lind Mord Nord Ost Pend Quill Rask Sand Thorn Ulv Vask Wend "
    "Yeld Zell Arn Bex Crom Dask Fell Gorm Hask Kov Lask Melk Norr Orl Prest Rud Stav Tarn Varn Wick Brek Drav",
    "a e i o en er el an ar in or ov il am es et ol un ur av",
    "by sen ton berg ski ley mann ford dal gard lund vik rez ni ris field stad wick ros das va tti more nov well",
)
FAMILY_LINKS = "ba de fi go hu ka le mi no pu ra se ti vo zu bre dri kla tro stu"
PLACE_SYLLABLES = (
    "Alder Bram Carrow Dun Elms Fallow Glen Harrow Ivel Kings Lark Marl Nether Oster Pen Raven Sorrel Tam Vale Wyn "
    "Amber Birch Cinder Dray Ember Frost Garn Heather Ister Juniper",
    "mere haven wick ford bridge port holm stead moor field gate mouth dale crest brook minster shore fell burn march",
)
PROJECT_SYLLABLES = (
    "Ar Bo Ce Di Fa Ge Hy Io Ka Lu Me No Or Pa Qui Ra So Te Ve Zy",
    "la ri to ne vi sa mo de ku xe li ta ro ni ve si ma do ga pe",
    "x n s ra lis con tor dex via mos net lab kit map gen scope sim flow base line",
)
PLACE_PREFIXES = ("", "North ", "South ", "East ", "West ", "New ", "Upper ", "Port ")
ORG_PATTERNS = (
    "University of {}",
    "{} University",
    "{} Institute of Technology",
    "{} Polytechnic",
    "{} Research Centre",
)


def coin_words(rng: np.random.Generator, syllables: tuple[str, ...]) -> pl.Series:
    """Every word of one syllable from each list, in random order."""
    words = pl.Series(sorted({"".join(parts) for parts in product(*map(str.split, syllables))}))
    return words.gather(rng.permutation(len(words)))


def family_pools(rng: np.random.Generator, count: int) -> list[pl.Series]:
    """As of so many countries, each with as many family names as the one pool has, and none in common."""
    first, middle, last = FAMILY_SYLLABLES
    size, words = len(coin_words(rng, FAMILY_SYLLABLES)), coin_words(rng, (first, middle, FAMILY_LINKS, last))
    if count * size > len(words):
        raise ValueError(f"there are names for {len(words) // size} countries, not {count}")
    return [words.slice(number * size, size) for number in range(count)]


def personal_names(rng: np.random.Generator, count: int, families: pl.Series) -> pl.DataFrame:
    """`given`, `middle` (an initial, or null) and `family`."""
    given = zipf(rng, coin_words(rng, GIVEN_SYLLABLES), count)
    middle = blank_some(rng, pick(rng, list(ascii_uppercase), count), 0.75)
    return pl.DataFrame({"given": given, "middle": middle, "family": zipf(rng, families, count)})


def organisations(rng: np.random.Generator, count: int) -> pl.Series:
    places = coin_words(rng, PLACE_SYLLABLES)
    names = [
        ORG_PATTERNS[(number + turn) % len(ORG_PATTERNS)].format(prefix + place)
        for prefix, turn in product(PLACE_PREFIXES, range(len(ORG_PATTERNS)))
        for number, place in enumerate(places)
    ]
    return pl.Series(names[:count])


def as_printed(rng: np.random.Generator, people: pl.DataFrame) -> pl.Series:
    """Each row's name as one paper prints it: in full or with initials, with or without the middle one."""
    abbreviated = pl.Series(rng.random(people.height)) < people["initials_share"]
    given = (people["given"].str.head(1) + ".").zip_with(abbreviated, people["given"])
    middle = blank_some(rng, people["middle"] + ". ", 0.5).fill_null("")
    return given + " " + middle + people["family"]
