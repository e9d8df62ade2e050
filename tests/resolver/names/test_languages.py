"""Names that other languages, spellings and encodings make of one name: near, and put side by side to be weighed."""

from string import capwords

import numpy as np
import polars as pl
import pytest

from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.resolver.candidates.name_keys import name_keys
from and_pipeline.resolver.models.bundle import builtin_name_words
from and_pipeline.resolver.names.commonness import count_words
from and_pipeline.resolver.names.nearness import DIFFERENT, Names, standings
from tests.names.wade_giles import SYLLABLES

CYRILLIC = """
Olga Marchenko / Olha Marchenko / Volha Marchanka / Ольга Марченко
Sergey Bondar / Serhii Bondar / Siarhei Bondar / Sergueï Bondar / Siergiej Bondar / Сергій Бондар
Alexander Lysenko / Oleksandr Lysenko / Aliaksandr Lysenka / Sascha Lyssenko
Nikolai Gritsenko / Mykola Hrytsenko / Mikalai Hrytsenka / Nikolaj Grizenko
Elena Kovaleva / Olena Kovalova / Alena Kavaliova / Jelena Kowalewa
Vladimir Kovalev / Uladzimir Kavaliou / Wladimir Kowaljow / Volodymyr Kovalov
Evgeny Zhukov / Jewgeni Schukow / Evgueni Joukov / Jewgienij Żukow / Yevhen Zhukov / Yauhen Zhukau
Nikita Khrushchev / Nikita Chruschtschow / Nikita Khrouchtchev / Nikita Chruszczow / Mykyta Hruščov
Pyotr Chaikovsky / Pjotr Tschaikowski / Piotr Tchaïkovski / Piotr Czajkowski / Petro Chaikovskyi
Yuri Shevchuk / Juri Schewtschuk / Iouri Chevtchouk / Jurij Szewczuk
Dmitry Pushkin / Dmitri Pouchkine / Dmitrij Puschkin / Dmytro Puszkin / Dzmitry Pushkin
Vyacheslav Kuznetsov / Wjatscheslaw Kusnezow / Viatcheslav Kouznetsov / Wiaczesław Kuzniecow
Ekaterina Tkach / Kateryna Tkach / Katsiaryna Tkach / Katja Tkatsch
Igor Yakovlev / Ihor Iakovliev / Igor Jakowlew / Igor Iakovleff
Sergey A. Marchenko / Serhii O. Marchenko
Alexander Marchenko / Marchenko O
Galina Petrenko / H. Petrenko
"""
CONTRACTED = """
Anil Kumar Moravel / Anil Kr. Moravel / Anil Kr Moravel
Ram Prasad Moravel / Ram Pd. Moravel
Subhash Chandra Moravel / Subhash Ch. Moravel
Sheikh Rafiq Moravel / Sk. Rafiq Moravel
Muhammad Moravel / Md. Moravel / Mhd. Moravel
William Telvane / Wm. Telvane
Charles Telvane / Chas. Telvane
James Telvane / Jas. Telvane
Thomas Telvane / Thos. Telvane
Robert Telvane / Robt. Telvane
María Teresa Telvane / Ma. Teresa Telvane / Mª Teresa Telvane
Francisco Javier Telvane / Fco. Javier Telvane
Ana Fernández Moravel / Ana Fdez. Moravel
"""
GARBLED = """
Jiří Řeháček / Ji?í ?ehá?ek / Ji?? ?eh??ek
Łukasz Żółć / ?ukasz ?ó??
Ömer Güneş / ?mer G?ne? / ??mer G??ne?? / \ufffdmer G\ufffdne\ufffd
Jörg Weiß / J?rg Wei?
Joerg Mueller / J?RG M?LLER
Ł. Telvane / ?ukasz Telvane
"""
FAMILIAR = """
Josef Telvane / Sepp Telvane
Francisco Telvane / Paco Telvane / Curro Telvane
Giuseppe Telvane / Beppe Telvane
Małgorzata Telvane / Gosia Telvane
Cornelis Telvane / Kees Telvane
Maria Petrenko / Masha Petrenko / Mascha Petrenko
Evgenia Petrenko / Zhenya Petrenko
"""
CHINESE = """
Hsüeh Chih-wei / Xue Zhiwei / Chih-Wei Hsueh
Wu, I-chen / Wu Yizhen
Ts'ai Chia-i / Cai Jiayi
Chang Jun-ping / Zhang Runbing
Chou Kai-ping / Zhou Kaiping
Wang Pao-ting / Wang Baoding
Chan Ka-Ming / Chen Jiaming
Lue Junxuan / Lu Junxuan
Andrew Tan / Andrew Chen
"""
PLAINLY_DIFFERENT = """
Xu Tan / Xu Chen
Yue Tan / Yue Chen
Jiahao Chang / Jiahao Zhang
Zheng Chu / Zheng Qu
Chao Wang / Zhao Wang
Ping Li / Bing Li
Jun Wang / Run Wang
Junlin Li / Runlin Li
Fan Wang / Xun Wang
Yikai Zhang / Yiqi Zhang
Xin Hong / Xin Wang
Yuhang Li / Yuheng Li
Yuhang Wu / Yuheng Wu
Bo Lei / Bo Li
Kaichun Mo / Jiajun Wu
Jin Zheng / Cheng Jin
Michael J. Telvane / Michael Janvel
Olga Marchenko / Oleg Marchenko
Alina Marchenko / Olena Marchenko
Alexander Marchenko / Oleksandra Marchenko
Alexander Marchenko / Oleksii Marchenko
Marchenko A / Marchenko O
Sergey A. Marchenko / Sergey O. Marchenko
O. Marchenko / Anton Marchenko
Alexander Telvane / O. Telvane
Ivan Zhukov / Ivan Schukowa
Lia Telvane / Lucia Telvane
Anil Kr. Moravel / Anil Kamal Moravel
J?rg Telvane / Jens Telvane
Ana Mo?a / Ana Mopsia
"""


def lines(*texts):
    return [line.split(" / ") for text in texts for line in text.strip().splitlines()]


def forms_of(names):
    return pl.Series([parse_name(name).form for name in names])


def different(left, right):
    found = standings(forms_of(left), forms_of(right), builtin_name_words())
    return [(one, other) for one, other, standing in zip(left, right, found, strict=True) if standing == DIFFERENT]


@pytest.mark.parametrize("names", lines(CYRILLIC, CONTRACTED, GARBLED, FAMILIAR, CHINESE), ids=lambda names: names[0])
def test_each_is_near_the_first(names):
    first, others = [names[0]] * (len(names) - 1), names[1:]
    assert different(first + others, others + first) == []


@pytest.mark.parametrize("written", lines(CYRILLIC, CONTRACTED, GARBLED, FAMILIAR), ids=lambda names: names[0])
def test_each_has_a_key_in_common_with_the_first(written):
    forms = forms_of(written)
    names = Names.of(forms, builtin_name_words(), count_words(forms))
    wanted = pl.DataFrame({"name": np.arange(len(forms), dtype=np.uint32)})
    keys = pl.concat([each.keys for each in name_keys(names, wanted)], how="vertical_relaxed")
    met = keys.filter(pl.col("opens").any().over("key"), (pl.col("name") == 0).any().over("key"))
    assert [name for row, name in enumerate(written) if row not in met["name"]] == []


def test_plainly_different_names_are_not_near():
    left, right = map(list, zip(*lines(PLAINLY_DIFFERENT), strict=True))
    assert set(zip(left + right, right + left, strict=True)) - set(different(left + right, right + left)) == set()


def plain(text):
    return text.translate(str.maketrans("üêŭ", "ueu", "'"))


@pytest.mark.parametrize("typed", [str, plain, lambda text: text.replace("'", "ʻ")])
@pytest.mark.parametrize(
    ("wade_giles", "pinyin"),
    [
        ("Hsü, {}-hsiang", "Xu, {}xiang"),
        ("Ts'ai Chih-{}", "Cai Zhi{}"),
        ("Chang, {}-ming", "Zhang, {}ming"),
        ("Wei-{} Kuo", "Wei{} Guo"),
        ("Hsieh, {}", "Xie, {}"),
        ("Hsü, {} Hsiang", "Xu, {}xiang"),
        ("Hsü, {}hsiang", "Xu, {}xiang"),
    ],
)
def test_every_syllable_of_wade_giles_is_near_its_pinyin(wade_giles, pinyin, typed):
    # One letter that stands alone or last is an initial.
    pairs = [pair for pair in SYLLABLES if "{}" in wade_giles.partition(", ")[2][:-1] or min(map(len, pair)) > 1]
    left = [typed(capwords(wade_giles.format(written))) for _, written in pairs]
    right = [capwords(pinyin.format(syllable)) for syllable, _ in pairs]
    assert different(left + right, right + left) == []
