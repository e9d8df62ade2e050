"""Tell people from the other things that stand in author lists."""

import re

import polars as pl

from and_pipeline.readers import limits

_CUT_MARK = (
    r"(?i)(?:^|[\s,;]+)(?:et\.? ?al\.?|and others|others|u\. ?a\. ?m\.|y otros|и др\.?|等)$"
    r"|^(?:\.{3}|…|\. \. \.)[\s&]*"
)
# These touch the last name. After Ã, the dots are half of a letter in the wrong encoding.
_JOINED_CUT_MARK = r"([^ÃÄÅ])(?:\.{3}|…)$|(\p{Han}{2})等$"
ET_AL = f"{_CUT_MARK}|{_JOINED_CUT_MARK}"

_PLACEHOLDER = (
    r"^\W*(?:anonymous|anon|anonym|anonyme|an[oóô]nimo|unknown|unknown authors?|authors? unknown|no authors?\b.*|n/a"
    r"|null|none|not available|various|various authors|editors?|the editors?|editorial|staff|佚名|本刊讯)\W*$"
)
# No person is called any of these.
_BODY_WORDS = (
    # English, with what other languages spell alike
    r"consorti(?:um|a)|collaborat(?:ions?|ive|ors)|(?:work|sub)?groups?|team|(?:sub)?committee|commission|investigators"
    r"|trialists|contributors|participants|members|network|society|association|f[eé]d[eé]ration|foundation"
    r"|organi[sz]ation|universit(?:y|ies|é|ät|at|à|eit|et|as)|institut(?:e|es|o|ion)?|department|ministry|agency"
    r"|laborator(?:y|ies)|academy|initiative|project|program(?:me)?|task ?force|working party|alliance|coalition"
    r"|corporation|gmbh|ltd|llc|editorial|secretariat|administration|hospital|study|biobank|registry|cohort"
    r"|partnership|authority|faculty|museum",
    # French, Spanish, Portuguese, Italian
    r"groupe|grupos?|[eé]quip[eo]|soci[eé]t[eé]|sociedade?|societ[aà]|asociaci[oó]n|associa[cç][aã]o|associazione"
    r"|comit[eéê]|comitato|comisi[oó]n|comiss[aã]o|commissione|cons[oó]r[cz]io|fondation|fondazione|fundaci[oó]n"
    r"|funda[cç][aã]o|minist[eè]re|minist[eé]ri?o|r[eé]seau|universidade?|istituto|organizaci[oó]n|organiza[cç][aã]o"
    r"|federaci[oó]n|federazione|colectivo|collectif|investigadores|investigateurs|colaboradores|departamento"
    r"|laboratoire|laborat[oó]rio|h[oô]pital|ospedale|acad[eé]mie|secretar[ií]a|consejo|conselho|consiglio",
    # German, Dutch and the Nordic languages, which make compounds
    r"\w{3,}(?:gruppen?|groep|verband|verein|institut|zentrum|kommission|ausschuss)|\w*(?:gesellschaft|gemeinschaft"
    r"|ministerium|konsortium|netzwerk|stiftung|klinikum|vereniging|stichting|ziekenhuis|selskab|föreningen|työryhmä)"
    r"|arbeitskreis|bundesamt|hochschule|redaktion",
    # Central and Eastern Europe, Turkish, Indonesian, Arabic
    r"zespół|towarzystw[oa]|uniwersytet|instytut|společnost|\w*csoport|társaság|grubu|derneği|üniversitesi|kementerian"
    r"|групп[аы]|коллектив|общество|ассоциация|институт|университет|министерство|مجموعة|جامعة|وزارة",
)
_BODY_IN_CJK = (
    r"课题组|協作組|协作组|研究组|专家组|工作组|编写组|项目组|学组|团队|委员会|委員会|委員會|编辑部|編集部|研究所|研究院|研究会"
    r"|研究班|大学|大學|学会|學會|协会|協会|分会|医院|公司|株式会社|グループ|센터|학회|위원회|연구소|연구회|연구원|대학교"
)
# These are also family names, so they count only in a phrase.
_MAY_BE_SURNAMES = r"cent(?:er|re|ro)s?|council|board|panel|college|school|office|bureau|division|union|unit|fund|trust"
_BODY_PHRASE = (
    rf"\b(?:{_MAY_BE_SURNAMES}) (?:for|of|on)\b|^(?:cent(?:re|ro)|gruppo|grupa|red|rede|verein|gruppe|zentrum)"
    r" (?:d[aeio]l?|für|zur|italiano|nacional|national|nazionale|robocza|española|brasileira)\b"
    r"|^(?:the|national|international|european|american|world|united) .*\b(?:cent(?:er|re)|council|board|panel|bank"
    r"|nations|union|survey|service)\b|\b(?:research|medical|advisory|expert) (?:cent(?:er|re)|council|board|panel)\b"
    r"|\binc\.$|^(?:on behalf of|for the) |^\d+[a-z]+$|^https?://"
)
# Polars and Python both read these.
_OTHER = rf"(?i)(?:{_PLACEHOLDER})|\b(?:{'|'.join(_BODY_WORDS)})\b|{_BODY_IN_CJK}|{_BODY_PHRASE}"
_NAMED_LIKE_A_BODY = r"^(?:(?:Hospital|Study),? (?:[A-Z]\.?[ -]?){1,2}|(?:[A-Z]\.[ -]?){1,3}(?:Hospital|Study))$"
_BODY = re.compile(_OTHER)

_SPEAKING_FOR = re.compile(
    r"(?i)^(\S+(?: \S+){1,3}?)[,;]? \(?(?:(?:on behalf of|au nom d[eu]|im namen de[rs]|em nome d[aeo]"
    r"|en (?:nombre|representación) del?|per conto d\w+|namens) .*|(?:for the|pour le|für die|por el|per il) .*"
    r"\b(?:groupe?|grupp?o|\w*gruppe|investigators|consortium|collaborat\w+|team|network|initiative)\b.*)$"
)
_BEFORE_A_BODY = re.compile(r"(\S+(?: \S+)? (?:[A-Z]\.-?)+), .{10}")
_SEVERAL = "|".join(
    (
        r"\p{L}\.?\s*[;|]\s*\p{L}",
        r"(?:,[^,]*\p{L}{2}[^,]*){3}",
        r"\S+ \S+ (?:and|&) \S+ \S+",
        r"\S+ \S+, \S+ [^,]+, \S+ \S+",
        r"(?:\p{L}{2}\S*\s+(?:\S{1,2}\s+)*){8}\p{L}",  # nine words
        r"^[^,]+ \S*\p{Ll}{4}\p{Lu}\p{Ll}+ \p{Lu}",  # Ada QuillBen Roe
        r"(?:\p{Ll}{2} (?:\p{Lu}\.?){1,3},? \p{Lu}\p{Ll}*){2}",  # Quill A Roe B Fenn
        r"\p{Ll}{2} [A-HJ-UW-Z]\.?[A-Z]\.?, \p{Lu}\p{Ll}{2,} (?:\p{Lu}\.?){1,2}$",  # Quill AB, Roe B
        r"^(?:\p{Lu}\.? ?){1,3} \p{Lu}\p{Ll}+, (?:\p{Lu}\.? ?){1,3} \p{Lu}\p{Ll}+$",  # A Quill, B Roe
        r"\p{Han}{2,4}(?:[ ,]+\p{Han}{2,4}){2}",
    )
)


def names_alone(names: pl.Series) -> pl.Series:
    """Without the mark of a list cut short, and without the body that its bearer speaks for."""
    names = names.str.replace_all(_CUT_MARK, "").str.replace(_JOINED_CUT_MARK, "${1}${2}")
    # Few names are long enough to hold a body too, so the costly patterns see only those.
    if len(places := (names.str.count_matches(" ", literal=True) > 3).arg_true()):
        names = names.scatter(places, [_speaker(name) or name for name in names.gather(places)])
    return names.str.strip_chars(" ,;")


def _speaker(name: str) -> str | None:
    name = name[: limits.NAME_LENGTH]
    found = _SPEAKING_FOR.match(name) or (is_body(name) and _BEFORE_A_BODY.match(name))
    is_somebody = found and not is_body(found[1]) and not re.search(rf"(?i)\b(?:{_MAY_BE_SURNAMES})$", found[1])
    return found[1] if found and is_somebody else None


def is_person(name: pl.Expr) -> pl.Expr:
    bare = _without_aside(name)
    return name.str.contains(r"\p{L}") & (~bare.str.contains(_OTHER) | bare.str.contains(_NAMED_LIKE_A_BODY))


def is_body(name: str) -> bool:
    return _BODY.search(name) is not None


def holds_several(name: pl.Expr) -> pl.Expr:
    return _without_aside(name).str.contains(_SEVERAL)


def _without_aside(name: pl.Expr) -> pl.Expr:
    """A person may be followed by an affiliation in brackets."""
    return name.str.replace(r"^(.+?) ?[(（][^()]*[)）]$", "$1")
