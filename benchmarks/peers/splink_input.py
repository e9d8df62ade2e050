"""A collection's papers as the table that Splink's manual asks for: a row per mention, cleaned, with nulls for gaps."""

from duckdb import DuckDBPyConnection

# A word in more than this share of the rows says little, and Splink has no term frequencies for arrays.
_COMMON = 0.02

_MACROS = """
create macro plain(text) as lower(strip_accents(replace(replace(replace(text, 'ø', 'o'), 'Ø', 'O'), 'ı', 'i')));
create macro letters(text) as nullif(regexp_replace(plain(text), '[^\\pL\\pN]', '', 'g'), '');
create macro words(text) as regexp_extract_all(plain(text), '\\pL+');
create macro filled(items) as case when len(items) > 0 then items end;
"""

# "Family, Given" or "Given Family". Web of Science runs initials together, as in "Chung, HY".
_MENTIONS = """
create table mentions as
with slots as (
    select paper_id, generate_subscripts(authors, 1) - 1 as position, unnest(authors, recursive := true) from papers
), halves as (
    select *,
        if(name like '%,%', split_part(name, ',', 1), regexp_extract(trim(name), '\\S+$')) as last,
        trim(if(name like '%,%', split_part(name, ',', 2), regexp_replace(trim(name), '\\S+$', ''))) as rest
    from slots
), parted as (
    select *,
        words(if(regexp_full_match(rest, '\\p{Lu}{2,3}'), regexp_replace(rest, '(.)', '\\1 ', 'g'), rest)) as parts
    from halves
)
select
    row_number() over (order by paper_id, position) as unique_id, paper_id, position, affiliation,
    letters(last) as family,
    coalesce([word for word in words(last) if len(word) > 3][1], letters(last)) as stem,
    if(len(parts[1]) > 1, array_to_string(parts, ''), null) as given,
    if(len(parts[1]) > 1, parts[1], null) as first,
    nullif(array_to_string([part[1] for part in parts], ''), '') as initials,
    parts[1][1] as initial,
    hash(letters(last), parts[1]) as short_name
from parted
"""

# An initial with a family name that many people bear, as in "Wang, Y.", is no evidence as a co-author.
_TEAMS = """
create table teams as
select paper_id, list(distinct short_name) as team
from mentions
join (select family, count(distinct initials) as spellings from mentions group by family) using (family)
where first is not null or spellings < 15
group by paper_id
"""

_RECORDS = """
create table records as
select
    unique_id, paper_id, position, family, stem, given, first, initials, initial,
    filled([other for other in team if other != short_name]) as coauthors,
    places.terms as places, topics.terms as topics, cited.terms as cited
from mentions
left join teams using (paper_id)
left join places on places.key = affiliation
left join topics on topics.key = paper_id
left join cited on cited.key = paper_id
order by unique_id
"""


def _rare_terms(table: str, source: str, key: str, terms: str) -> str:
    return f"""
    create table {table} as
    with found as (
        select key, hash(unnest(list_distinct(terms))) as term
        from (select distinct {key} as key, {terms} as terms from {source})
    )
    select key, list(term) as terms from found
    semi join (
        select term from found group by term having count(*) <= {_COMMON} * (select count(distinct key) from found)
    ) using (term)
    group by key
    """


def make_records(database: DuckDBPyConnection, papers: str) -> str:
    """The name of the table."""
    database.read_parquet(papers).create("papers")
    database.execute('alter table papers add column if not exists "references" varchar[]')
    database.execute(_MACROS + _MENTIONS)
    database.execute(_rare_terms("places", "mentions", "affiliation", "words(affiliation)"))
    topics = "words(concat(title, ' ', array_to_string(keywords, ' ')))"
    database.execute(_rare_terms("topics", "papers", "paper_id", topics))
    database.execute(_rare_terms("cited", "papers", "paper_id", '"references"'))
    database.execute(_TEAMS)
    database.execute(_RECORDS)
    return "records"
