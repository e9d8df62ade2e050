"""Other scripts in Latin letters: Chinese and Korean names whole, the rest word by word."""

import re
from itertools import islice, product

from anyascii import anyascii

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.surnames import KOREAN_SPELLINGS
from and_pipeline.names.languages.syllables import fold_u_umlaut
from and_pipeline.names.name import Parts

CJK_RUN = re.compile(r"[\u3005\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f\uac00-\ud7a3]+")
_COMPOUND_SURNAME = re.compile(
    "[欧歐][阳陽]|司[马馬徒空]|上官|[诸諸]葛|[东東]方|皇甫|尉[迟遲]|公[孙孫]|慕容|令狐|夏侯|端木|南[宫宮]|申屠|[长長][孙孫]"
    "|宇文|[轩軒][辕轅]|[闻聞]人|澹台|淳于|万俟|西[门門]|[独獨]孤|남궁|황보|제갈|선우|독고|사공"
)


def _table(text: str) -> dict[str, list[str]]:
    return {key: entry.partition(":")[2].split(",") for entry in text.split() for key in entry.partition(":")[0]}


# Characters whose sound in a name is not, or not only, their everyday one.
_SURNAME_SOUNDS = _table(
    """曾:zeng 单單:shan 仇:qiu 解:xie 查:zha,cha 区區:ou 朴:piao,pu 乐樂:yue,le 翟:zhai,di 沈:shen 覃:qin,tan 缪繆:miao
    盖蓋:gai,ge 秘:bi 繁:po 种:chong 重:chong 折:she 召:shao 员:yun 隗:wei,kui 郇:xun,huan 都:du 长長:chang 柏:bai,bo
    薄:bo 卜:bu 宿:su 莘:shen,xin 尉:wei,yu 俟:qi 澹:tan 谌:chen,shen 句:gou 藏:zang 朝:chao 阚:kan 粘:nian 纪:ji 石:shi
    이:lee 리:lee 박:park 김:kim 류:ryu 유:yoo 오:oh 우:woo 노:noh 임:lim"""
)
_GIVEN_SOUNDS = _table(
    """乐樂:le,yue 长長:chang 朝:chao,zhao 重:zhong,chong 行:xing,hang 传傳:chuan 柏:bai,bo 茜:qian,xi 曾:zeng 都:du
    蔚:wei,yu 晟:sheng,cheng 莘:xin,shen 藏:cang,zang 省:sheng,xing 单:dan,shan 地:di 什:shi 强:qiang
    珩:heng 拓:tuo 徵:zheng,zhi 蕃:fan 珲:hui,hun 우:woo 아:ah 오:oh 이:yi"""
)
_MOST_WAYS = 4
_LOOK_ALIKES = str.maketrans("βΒ", "ßB")
_NOT_A_LETTER = re.compile(r"[^a-z]")


@memo(1 << 17)
def fold(word: str) -> str:
    """Lower-case ASCII letters only."""
    if not word.isascii():
        # A beta among Latin letters is a mistyped ß.
        word = anyascii(word.translate(_LOOK_ALIKES) if word[0].isascii() else word)
    return fold_u_umlaut(_NOT_A_LETTER.sub("", word.lower()))


def split_cjk(runs: list[str]) -> tuple[str, str]:
    """(given, family) of a name in Chinese characters or Hangul."""
    if len(runs) == 2 and len(runs[0]) > 1 and not _COMPOUND_SURNAME.fullmatch(runs[0]):
        return runs[0], runs[1]
    text = "".join(runs)
    length = 2 if len(text) > 2 and _COMPOUND_SURNAME.match(text) else 1
    return text[length:], text[:length]


def romanise_cjk(given: str, family: str) -> tuple[Parts, ...]:
    """The ways to say the name, likeliest first."""
    surnames = ["".join(way) for way in _ways(family, _SURNAME_SOUNDS)]
    if family >= "\uac00":
        surnames = [KOREAN_SPELLINGS.get(surname, (surname,))[0] for surname in surnames]
    givens = ["".join(way) for way in _ways(given, _GIVEN_SOUNDS)]
    ways = [Parts((s,) if s else (), (g,) if g else ()) for s, g in product(surnames, givens)]
    return tuple(dict.fromkeys(ways[:_MOST_WAYS]))


def _ways(text: str, special: dict[str, list[str]]) -> list[tuple[str, ...]]:
    return list(islice(product(*[special.get(c) or [_sound(c)] for c in text]), _MOST_WAYS))


@memo(1 << 14)
def _sound(character: str) -> str:
    if "\uac00" <= character <= "\ud7a3":
        # anyascii spells a closing consonant as it would an opening one; names say Seok and Seop.
        return re.sub("b$", "p", re.sub("(?<!n)g$", "k", fold(character)))
    return fold(character)
