"""What the romanisations of Russian, Ukrainian and Belarusian names have in common. The table is model-labelled."""

import re
from collections import defaultdict
from functools import cache
from itertools import islice, product

from and_pipeline.names.caches import memo

# Signs of such a surname, in English, German, French, Polish or scholarly spelling. Polars reads these patterns too.
SURNAME_SIGN = (
    r"..(?:[aeo](?:v|ff|w)a?|[aeo]u|[aeo]wna|[iy]n[ae]?|[scz]k(?:[iy][ijy]?|o[ijy]|a[ijy]?a?)|[nc]k[ao]|[iyj]k[ao]"
    r"|[uy]c?k|[iy](?:t?s?ch|cz?|kh)|[ey](?:ts|t?z|c))$|tsch|s[hz]c[hz]|chtch|zh|kh|^tch"
)
# All but the letters that every romanisation keeps.
UNSTABLE = "[^bdlmnpr]"

# The sounds that a spelling may stand for, the English first. S is ш or ж, C is ч, c is ц, and h is г or х.
_SPELLINGS = """
tsch,tch,cz:C sch:SC,S sh,zh,sz:S ch:C,S,h kh,gh,g,h:h ts,tz:c,ts c:c,C,k ck:k,ck s:s,S ss:s z:s,S,c x:ks,h j:i,S y:i
w,ff:v ph:f th:t,f ou:u,ov oo:u dz:d dj,dzh,dsch:dS,di
"""
_SOUNDS = {
    spelling: tuple(sounds.split(","))
    for spellings, sounds in (entry.split(":") for entry in _SPELLINGS.split())
    for spelling in spellings.split(",")
}
_SPELLING = re.compile("|".join(sorted(_SOUNDS, key=len, reverse=True)) + "|.")
# French has a silent u in Serguei, and a silent e in Pouchkine.
_SILENT = re.compile(r"(?<=g)u(?=[ei])|(?<=..[iy]n)e$")
_GLIDE = re.compile(r"i+[eo]|(?<=[SC])o")
_DOUBLED = re.compile(r"(.)\1+")
# Belarusian ends in ŭ and writes an unstressed o as a. Ukrainian has i for e and o.
_SHORT_U, _VOWELS = re.compile("(?<=[aeo])u$"), re.compile("[aeio]+(?!$)|[eio]$")
_LAST_KA = re.compile("(?<=[nS]k)a$")
_MOST_WAYS = 48
# One name's initials in two of the languages or spellings: Aleksandr and Oleksandr, Nikolai and Mykola.
INITIALS = frozenset({"ao", "eo", "ae", "gh", "mn", "ey", "ej", "ei", "iy", "ij", "jy", "uv", "vw"})

# Each is one name: in Russian, Ukrainian and Belarusian, as its bearers put it into English, and among friends.
_GIVEN_NAMES = """
aleksandr,oleksandr,aliaksandr,aleksander,oleksander,alexandre,ales,oles,sasha,sashko,shura,sania
aleksandra,oleksandra,aliaksandra,sasha,shura,lesia aleksei,oleksii,aliaksei,alexis,aliosha,liosha
anatolii,anatol,anatole,tolia andrei,andrii,andrew,andre anna,hanna,ania anastasia,nastassia,nastia artem,artsiom
arkadii,arkadz boris,barys,boria bogdan,bahdan daniil,danylo,danila daria,darina,dasha denis,dzianis
dmitrii,dimitri,dmytro,dzmitry,zmitser,dima,mitia ekaterina,kateryna,katsiaryna,katerina,katia
elena,olena,alena,helen,helena,lena elizaveta,lizaveta,liza evgenii,evhen,yauhen,yauheni,eugene,eugen,zhenia
evgenia,yauhenia,eugenia,zhenia fedor,fedir,fiodar,feodor,fedia filipp,pylyp galina,galia gennadii,henadz,gena
georgii,heorhi,george,gosha,zhora gleb,hlib grigorii,ryhor,gregory,grisha igor,ihar ilia,illia iosif,yosyp,osip
irina,aryna,ira ivan,vania kirill,kyrylo,cyril konstantin,kostiantyn,kanstantsin,kostia ksenia,oksana,aksana
larisa,lara leonid,leanid,lenia lev,leu,leo liubov,liubou,liuba liudmila,ludmila,liuda,mila maksim
margarita,rita maria,masha marina matvei,matvii,matsvei mikhail,mykhailo,mikhas,michael,misha
nadezhda,nadiia,nadzeia natalia,natalie,natasha nikita,mykyta nikolai,mykola,mikalai,nicholas,nicolas,kolia
oleg,aleh olga,volha,olia pavel,pavlo,paviel,pasha petr,petro,piatro,peter,petia roman,raman,roma
semen,siamion,senia sergei,serhii,siarhei,serge,seriozha sofia,sonia stanislav,stanislau,stas stepan,stsiapan
svetlana,svitlana,sviatlana,sveta tatiana,tetiana,tatsiana,tania timofei,tymofii,tsimafei vadim valentin,valiantsin
valentina,valiantsina,valia valerii,valera vasilii,vasyl,vasia vera,vira viacheslav,viachaslau,slava viktor,viktar,vitia
viktoria,vika vitalii,vital vladimir,volodymyr,uladzimir,volodia,vova vladislav,uladzislau,slava vsevolod,seva
yakov,yakiv,yakau,yasha yaroslav,yaraslau,slava yegor,egor,yahor yulia,yuliia yurii,yura
"""


@memo(1 << 14)
def _ways_to_say(word: str) -> tuple[str, ...]:
    sounds = [_SOUNDS.get(spelling, (spelling,)) for spelling in _SPELLING.findall(_SILENT.sub("", word))]
    return tuple(_DOUBLED.sub(r"\1", _GLIDE.sub("e", "".join(way))) for way in islice(product(*sounds), _MOST_WAYS))


@memo(1 << 14)
def surname_sounds(word: str) -> frozenset[str]:
    """These meet for Khrushchev, Chruschtschow and Khrouchtchev, and for Gritsenko and Hrytsenka."""
    ways = _ways_to_say(_SHORT_U.sub("v", word))
    return frozenset(_VOWELS.sub("o", _LAST_KA.sub("o", way)) for way in ways)


@cache
def given_names() -> list[list[str]]:
    return [spellings.split(",") for spellings in _GIVEN_NAMES.split()]


@cache
def _names_by_sound() -> dict[str, set[str]]:
    found = defaultdict(set)
    for spellings in given_names():
        for spelling in spellings:
            found[_ways_to_say(spelling)[0]].add(spellings[0])
    return dict(found)


@memo(1 << 14)
def russian_names(word: str) -> frozenset[str]:
    """The given names that a word may be: `olga` for Olha and Volha, `evgenii` for Jewgeni and Evgueni."""
    return frozenset(name for way in _ways_to_say(word) for name in _names_by_sound().get(way, ()))


@memo(1 << 14)
def initials_of(word: str) -> frozenset[str]:
    """Of a given name, in any of the three languages."""
    names = russian_names(word)
    found = {spelling[0] for spellings in given_names() if spellings[0] in names for spelling in spellings}
    return frozenset(found | {"h"} if "g" in found else found)
