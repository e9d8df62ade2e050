"""`find`: every paper that could be one person's."""

from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.resolver.names.nearness import COMPATIBLE, standings
from and_pipeline.resolver.people.neighbourhood import ENTRIES, Neighbourhood, fitting_blocks
from and_pipeline.resolver.people.weighing import LIKELY, weigh_by_entry, weigh_by_known
from and_pipeline.results.answer.interface import APPEARANCES, Answer
from and_pipeline.results.answer.pasted_ids import ids_meant
from and_pipeline.results.lookup.name_match import SoughtName
from and_pipeline.results.lookup.prefilter import may_have_family
from and_pipeline.results.people.papers import as_possible, papers_of_profiles
from and_pipeline.results.people.query import Query, bearers_of, foreign_mentions, own_mention
from and_pipeline.store.destinations import check_files

# Stands for the person where the id of a profile would. No such id starts so.
_SOUGHT = "\0"


@dataclass(frozen=True)
class Found:
    person: str
    profile_id: str | None
    """Of the profile that is theirs on the whole, if one is."""
    papers: pl.DataFrame
    """POSSIBLE with `is_given`, the likeliest first."""
    notes: list[str] = field(default_factory=list)


def find_papers(answer: Answer, query: Query) -> Found:
    """The name may also be the id of a profile."""
    with answer.unchanged():
        orcid, sought = query.checked_orcid(), SoughtName(query.name)
        profile = _profile_named(answer, query.name)
        if profile is None and (not sought.words or _looks_like_an_id(query.name)):
            raise InputError(f"{query.name[:100]!r} is neither a name nor the id of a profile", answer.folder)
        if profile is not None:
            person = _name_of(answer, profile)
            if not query.is_name_alone:
                raise InputError(f"{profile} is a profile; to add what you know, give the name instead: {person}")
            return _of_profile(answer, profile, person)
        spellings = answer.spellings(sought.keys, ())
        spellings = spellings.filter(may_have_family(sought))
        if query.is_name_alone and (listed := _listed_as(answer, spellings, sought)):
            return _of_profile(answer, listed, _name_of(answer, listed))
        return _described(answer, query, sought.name.form, orcid, spellings)


def _looks_like_an_id(text: str) -> bool:
    return " " not in text.strip() and any(map(str.isdigit, text))


def _profile_named(answer: Answer, text: str) -> str | None:
    ids = (answer.leads_to(each) for each in ids_meant(text))
    return next((each for each in ids if len(answer.appearances("profile_id", [each]))), None)


def _name_of(answer: Answer, profile_id: str) -> str:
    return str(answer.profiles().filter(profile_id=profile_id).select("name").collect()["name"][0] or profile_id)


def _of_profile(answer: Answer, profile_id: str, person: str) -> Found:
    return Found(person, profile_id, papers_of_profiles(answer, [profile_id], least=0).with_columns(is_given=False))


def _listed_as(answer: Answer, spellings: pl.DataFrame, sought: SoughtName) -> str | None:
    """Whoever is on the staff list under this very name."""
    if spellings.filter(block="", form=sought.name.form).is_empty():
        return None
    ids = answer.appearances("block", [""]).filter(form=sought.name.form)["profile_id"].unique().sort()
    if len(ids) > 1:
        raise InputError(f"the staff list has {len(ids)} people of this name; give the id of one: {', '.join(ids)}")
    return str(ids[0])


def _described(answer: Answer, query: Query, form: str, orcid: str | None, spellings: pl.DataFrame) -> Found:
    name, nobody, notes = " ".join(query.name.split()), APPEARANCES.to_frame(), []
    given = pl.concat([nobody, *(own_mention(answer, each, name, form) for each in query.papers)])
    barred = pl.concat([nobody, *(foreign_mentions(answer, each, name, form) for each in query.not_papers)])
    if len(both := given.join(barred, on="mention_id")):
        raise InputError(f"{both['paper_id'][0]} is given both as theirs and as not theirs")
    if len(twice := given.unique("mention_id").filter(pl.col("paper_id").is_duplicated())):
        raise InputError(f"one person cannot be two authors of {twice['paper_id'][0]}")
    bearers = bearers_of(answer, orcid, name, form) if orcid else nobody
    if orcid and bearers.is_empty():
        notes.append(f"No paper has the ORCID {orcid}, so it only rules out the papers with another.")
    known = pl.concat(
        [
            given.with_columns(why=pl.lit("given as theirs")),
            bearers.join(given, on="paper_id", how="anti").with_columns(why=pl.lit("same ORCID")),
        ]
    )
    known, bars = _with_decisions(answer, known.join(barred, on="mention_id", how="anti"), barred["mention_id"])

    entry = pl.DataFrame([(_SOUGHT, form, (query.affiliation or "").strip() or None, orcid)], ENTRIES, orient="row")
    theirs = known.select("block", person=pl.lit(_SOUGHT)).select("person", "block")
    blocks = pl.concat([fitting_blocks(entry, spellings, answer.resolver.name_words), theirs])
    if blocks.is_empty():
        raise InputError(f"nobody here has a name like {name[:100]!r}; `show` also finds parts of names", answer.folder)
    # An entry that adds nothing to the known papers would only thin them out.
    adds = query.affiliation or (orcid and bearers.is_empty()) or _is_fuller(answer, form, known["form"])
    (around,) = Neighbourhood.each(answer, blocks, entry if adds else entry.clear())
    barring = bars.to_frame().with_columns(person=pl.lit(_SOUGHT))
    weighed = weigh_by_known(around, known["mention_id"], barring) if len(known) else weigh_by_entry(around, barring)
    sure = known.select("mention_id", probability=pl.lit(1.0), reasons=pl.concat_list("why"))
    return _as_found(answer, name, pl.concat([sure, weighed.drop("person")]), given["mention_id"], notes)


def _is_fuller(answer: Answer, form: str, others: pl.Series) -> bool:
    """Than all of these, if there are any."""
    fits = standings(others, pl.Series([form] * len(others), dtype=pl.String), answer.resolver.name_words) == COMPATIBLE
    return bool(fits.all()) and bool((others.str.len_bytes() < len(form)).all())


def _with_decisions(answer: Answer, known: pl.DataFrame, barred: pl.Series) -> tuple[pl.DataFrame, pl.Series]:
    """Where people have decided whose a known paper is, all that they decided of that person holds."""
    decisions = answer.decisions(known["profile_id"].drop_nulls().unique().to_list())
    listed = known.filter(pl.col("profile_id").is_in(answer.staff()["profile_id"].implode()))["profile_id"]
    decided = decisions.filter("is_theirs").join(known, on="mention_id", how="semi")["profile_id"]
    decisions = decisions.filter(pl.col("profile_id").is_in(pl.concat([listed, decided]).implode()))
    known = known.drop_nulls("mention_id").unique("mention_id", keep="first", maintain_order=True)
    # What the user says now outranks them.
    decisions = decisions.join(known, on="mention_id", how="anti").filter(~pl.col("mention_id").is_in(barred.implode()))
    more = answer.appearances("mention_id", decisions.filter("is_theirs")["mention_id"].to_list())
    more = more.with_columns(why=pl.lit("decided for the same person"))
    return pl.concat([known, more]), pl.concat([barred, decisions.filter(~pl.col("is_theirs"))["mention_id"]]).unique()


def _as_found(answer: Answer, name: str, weighed: pl.DataFrame, given: pl.Series, notes: list[str]) -> Found:
    homes = answer.appearances("mention_id", weighed["mention_id"].to_list()).select("mention_id", "profile_id")
    members = answer.appearances("profile_id", homes["profile_id"].drop_nulls().unique().to_list())
    is_likely = pl.col("probability") >= LIKELY
    shares = members.drop_nulls("mention_id").join(weighed, on="mention_id", how="left")
    shares = shares.group_by("profile_id").agg(pl.len(), likely=is_likely.sum())
    # A profile is somebody's if it is mostly theirs, and holds most of what is theirs.
    own = shares.filter(2 * pl.col("likely") > pl.max_horizontal("len", len(weighed.filter(is_likely))))
    profile_id = own["profile_id"].sort().first()
    rows = weighed.with_columns(
        profile_id=pl.lit(profile_id, pl.String),
        is_held=pl.col("mention_id").is_in(
            homes.filter(profile_id=pl.lit(profile_id, pl.String))["mention_id"].implode()
        ),
        is_given=pl.col("mention_id").is_in(given.implode()),
    )
    return Found(name, None if profile_id is None else str(profile_id), as_possible(answer, rows), notes)


def write_found(answer: Answer, found: Found, to: Path) -> None:
    # Loaded here, since a printed list needs none of the readers and writers of spreadsheets.
    from and_pipeline.results.people.sheets import write_sheet

    check_files([to], answer.inputs(), answer.folder)
    write_sheet(found.papers, found.person, to)
