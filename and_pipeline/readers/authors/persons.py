"""Tell people from the other things that stand in author lists."""

import polars as pl

ET_AL = r"(?i)(?:^|[\s,;]+)(?:et\.? ?al\.?|and others|others|u\. ?a\. ?m\.|\.{3}|…|等)$"

_PLACEHOLDER = (
    r"(?i)^\W*(?:anonymous|anon|anonym|anonyme|unknown|unknown authors?|authors? unknown|no authors?\b.*|n/a|null"
    r"|none|not available|various|various authors|editors?|the editors?|editorial|staff|佚名)\W*$"
)
# No person is called any of these.
_BODY = (
    r"(?i)\b(?:consorti(?:um|a)|collaborat(?:ions?|ive|ors)|groups?|groupe|grupo|team|(?:sub)?committee|commission"
    r"|investigators|trialists|contributors|participants|members|network|society|association|federation|foundation"
    r"|organi[sz]ation|universit(?:y|ies|é|ät|at|à)|universidade?|institut(?:e|es|o)?|department|ministry|agency"
    r"|laborator(?:y|ies)|academy|initiative|project|program(?:me)?|task ?force|working party|alliance|coalition"
    r"|corporation|gmbh|ltd|llc|editorial|secretariat|administration|hospital|study)\b"
    r"|(?:课题组|协作组|研究组|委员会|编辑部|研究所|研究院|大学|学会|公司)$"
)
# These are also family names, so they count only in a phrase.
_BODY_PHRASE = (
    r"(?i)\b(?:cent(?:er|re)s?|council|board|panel|college|school|office|bureau|division|union) (?:for|of|on)\b"
    r"|^(?:the|national|international|european|american|world|united) .*\b(?:cent(?:er|re)|council|board|panel|bank"
    r"|nations|union|survey|service)\b|\b(?:research|medical|advisory|expert) (?:cent(?:er|re)|council|board|panel)\b"
    r"|\binc\.$"
)


def is_person(name: pl.Expr) -> pl.Expr:
    # A person may be followed by an affiliation in brackets.
    bare = name.str.replace(r"^(.+?) \([^()]*\)$", "$1")
    is_other = bare.str.contains("|".join(f"(?:{pattern})" for pattern in (_PLACEHOLDER, _BODY, _BODY_PHRASE)))
    return name.str.contains(r"\p{L}") & ~is_other
