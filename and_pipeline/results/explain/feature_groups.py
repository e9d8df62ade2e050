"""The model's features, gathered under the few headings that a person thinks in."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Theme:
    heading: str
    prefixes: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()
    """The fields whose shared terms show it, the most readable first."""
    measures: str = ""
    """What it is about, where there are no terms to show."""


_SPELLING = tuple(
    f"name_{kind}"
    for kind in (
        *("spell", "words", "left_over", "initials", "letters", "standing", "family_match", "first_match"),
        *("best_share", "compatible_share", "different_share", "same_share"),
    )
)
THEMES = (
    Theme("co-authors", ("coauthor",), ("coauthor", "coauthor_initial")),
    Theme("organisation", ("org", "smooth_org"), ("org_part", "org")),
    Theme("co-authors' organisations", ("paper_org", "teams_org"), ("paper_org",)),
    Theme("venue", ("venue", "smooth_venue"), ("venue", "venue_word")),
    Theme(
        "topics",
        ("title", "text", "topic", "subject", "keyword", "smooth_topic", "focus"),
        ("keyword", "title", "text"),
    ),
    Theme("e-mail", ("email",), ("email",)),
    Theme("given name", ("given", "initials"), ("given", "initials")),
    Theme("years", ("year",)),
    Theme("indirect ties", ("people", "mixed", "smooth"), measures="paths through other papers under this name"),
    Theme("co-authors' co-authors", ("people_far", "people_paths"), measures="how far they move in one circle"),
    Theme("co-authors' topics", ("teams_subject",), measures="what else they write about"),
    Theme("the spelling", _SPELLING, measures="how closely the two names agree"),
    Theme("namesakes", ("rivals", "twins", "profile"), measures="who else either could be"),
    Theme("first sight", ("block",), measures="whether the scores of single papers alone would join them"),
    Theme(
        "the collection",
        ("collection",),
        measures="how often a name in it is one person, and how much of it bears this one",
    ),
    Theme("closeness", ("closeness",), measures="how alike they are, next to other papers under this name"),
    Theme("paper-to-paper scores", ("link",), measures="how well single papers on the two sides match"),
    Theme("the name", ("name", "family"), measures="how common it is"),
    Theme("author lists", ("team",), measures="their length, and the place on them"),
    Theme("numbers of papers", ("size", "crowd"), measures="on each side, and under this name in all"),
)


def theme_of(feature: str) -> Theme:
    """The theme with the longest fitting prefix. A feature that none knows is a theme of its own."""
    fitting = [(len(prefix), theme) for theme in THEMES for prefix in theme.prefixes if feature.startswith(prefix)]
    return max(fitting, key=lambda found: found[0])[1] if fitting else Theme(feature.replace("_", " "))
