"""Draw a whole fictional corpus: either everyone's papers, or the papers under a few ambiguous names."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from scripts.synthetic import naming
from scripts.synthetic.authorships import draw_teams, plan_papers, print_bylines
from scripts.synthetic.draws import pick, weighted
from scripts.synthetic.population import PEOPLE_PER_LAB, draw_labs, draw_people
from scripts.synthetic.texts import draw_texts

MENTIONS_PER_PERSON = 6
FEWEST_LABS = 8
# Fewer labs than namesakes, so that some namesakes are colleagues.
LABS_PER_NAMESAKE = 0.7
# Every so many blocks, one is printed with initials only.
INITIALS_BLOCK_PERIOD = 5


@dataclass(frozen=True)
class Corpus:
    papers: pl.DataFrame
    """`paper_id`, `title`, `abstract`, `keywords`, `venue`, `year`."""
    mentions: pl.DataFrame
    """In author order: `paper_id`, `position`, `name`, `affiliation`, `author_id`, and `name_key` within a block."""


def draw_corpus(rng: np.random.Generator, mentions: int, countries: int | None = None) -> Corpus:
    """Exactly so many mentions, of people whose names collide as often as chance has it.

    With one pool of family names, the blocks grow with the corpus. Each of some `countries` has a pool of its own, and
    its people are spread over all labs.
    """
    labs = draw_labs(rng, max(mentions // (MENTIONS_PER_PERSON * PEOPLE_PER_LAB), FEWEST_LABS))
    pools = naming.family_pools(rng, countries) if countries else [naming.coin_words(rng, naming.FAMILY_SYLLABLES)]
    people = draw_staff(rng, labs, *pools)
    plans, teams = pl.DataFrame(), pl.DataFrame()
    papers = mentions // 3 + 1
    while teams.height < mentions:  # papers have over three authors on average, so one round nearly always does
        plans = plan_papers(rng, labs, people, weighted(rng, people["output"].to_numpy(), papers))
        teams = draw_teams(rng, labs, people, plans)
        papers *= 2
    teams = teams.head(mentions)
    return publish(rng, labs, people, plans.head(teams["paper"][-1] + 1), teams)


def draw_blocks(rng: np.random.Generator, sizes: Sequence[int], papers_per_author: float) -> Corpus:
    """A block of exactly each size. Every paper has one mention in one block; its co-authors are in none."""
    profile_sizes = [_draw_profile_sizes(rng, size, papers_per_author) for size in sizes]
    block = np.repeat(np.arange(len(sizes)), [len(profiles) for profiles in profile_sizes])
    labs = draw_labs(rng, max(int(len(block) * LABS_PER_NAMESAKE), FEWEST_LABS))
    families = naming.coin_words(rng, naming.FAMILY_SYLLABLES)
    # Co-authors never bear a block's family name, so a name key always means exactly one author of a paper.
    staff = draw_staff(rng, labs, families[len(sizes) :])
    given = pick(rng, naming.coin_words(rng, naming.GIVEN_SYLLABLES).to_list(), len(sizes))
    names = naming.personal_names(rng, len(block), families).with_columns(given=given[block], family=families[block])
    initials_only = pl.lit(pl.Series((block + 1) % INITIALS_BLOCK_PERIOD == 0))
    key_given = pl.when(initials_only).then(pl.col("given").str.head(1)).otherwise("given")
    namesakes = draw_people(rng, labs, names).with_columns(
        output=0.0,  # never drawn as a co-author
        initials_share=pl.when(initials_only).then(1.0).otherwise("initials_share"),
        name_key=pl.concat_str(key_given, "family", separator="_").str.to_lowercase(),
    )
    people = pl.concat([namesakes, staff])
    leads = rng.permutation(np.repeat(np.arange(len(block)), np.concatenate(profile_sizes)))
    plans = plan_papers(rng, labs, people, leads)
    return publish(rng, labs, people, plans, draw_teams(rng, labs, people, plans))


def draw_staff(rng: np.random.Generator, labs: pl.DataFrame, *pools: pl.Series) -> pl.DataFrame:
    count = labs.height * PEOPLE_PER_LAB
    names = pl.concat(naming.personal_names(rng, -(-count // len(pools)), families) for families in pools)
    names = names[rng.permutation(count)] if len(pools) > 1 else names
    return draw_people(rng, labs, names).with_columns(name_key=pl.lit(None, pl.String))


def _draw_profile_sizes(rng: np.random.Generator, mentions: int, mean: float) -> np.ndarray:
    authors = max(round(mentions / mean), 1)
    output = np.minimum(rng.lognormal(sigma=1.3, size=authors), 100)
    return 1 + np.bincount(weighted(rng, output, mentions - authors), minlength=authors)


def publish(
    rng: np.random.Generator, labs: pl.DataFrame, people: pl.DataFrame, plans: pl.DataFrame, teams: pl.DataFrame
) -> Corpus:
    def as_id(prefix: str, number: pl.Expr, count: int) -> pl.Expr:
        return prefix + number.cast(pl.String).str.zfill(len(str(count)))

    texts = draw_texts(rng, labs, plans)
    return Corpus(
        papers=texts.select(as_id("p", pl.int_range(pl.len()), plans.height).alias("paper_id"), pl.all()),
        mentions=print_bylines(rng, labs, people, plans, teams).select(
            paper_id=as_id("p", pl.col("paper"), plans.height),
            position=pl.int_range(pl.len()).over("paper"),
            name="name",
            affiliation="affiliation",
            author_id=as_id("a", pl.col("person"), people.height),
            name_key=people["name_key"].gather(teams["person"]),
        ),
    )
