"""The pinyin that a Chinese name in another romanisation may stand for. All tables are model-labelled."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache

from and_pipeline.names.caches import memo
from and_pipeline.names.languages.surnames import SURNAME_RANK
from and_pipeline.names.languages.syllables import PINYIN, is_pinyin

Table = Mapping[str, frozenset[str]]


def _table(*texts: str) -> Table:
    """From entries such as `wong,vong:wang,huang`."""
    found: dict[str, set[str]] = defaultdict(set)
    for entry in " ".join(texts).split():
        spellings, _, readings = entry.partition(":")
        for spelling in spellings.split(","):
            found[spelling].update(readings.split(","))
    return {spelling: frozenset(readings) for spelling, readings in found.items()}


# Surnames are listed and not derived: by rule Tang would also be Dang, and Pan would be Ban.
_MANDARIN_SURNAMES = _table(
    # Wade-Giles, and what else is written in Taiwan.
    """chai:zhai chan:zhan chang:zhang chao,jao,jaw:zhao cheng,jeng,jheng:zheng chern:chen cherng:cheng chi:ji,qi
    chia:jia chiang:jiang chiao:qiao,jiao chien:jian,qian chih:chi chin:jin,qin ching:jing chiou,chiu,ciou:qiu
    cho:zhuo chou,jou,jhou:zhou chu:zhu,qu chuan:quan chuang,juang,jhuang:zhuang chueh:que chung,jhong:zhong fann:fan
    ferng:feng fong:feng ho:he horng,hung:hong hsi:xi hsia,shia:xia hsiang:xiang hsiao,shiao,shiau,siao:xiao
    hsieh,shieh,sie:xie hsin:xin hsing:xing hsiung,shiung:xiong hsu,shyu,shiu,syu,sheu,hsue:xu hsuan:xuan
    hsueh,shiue,syue:xue hwa:hua hwang:huang jan,jhan:zhan jang,jhang:zhang jen:ren jhu:zhu juan:ruan jung:rong
    kan:gan kao:gao keng:geng ko:ke,ge ku:gu kuan:guan kuei:gui kung:gong,kong kuo:guo lee:li leu,lue:lu
    liaw,liau:liao lien:lian liou:liu lo:luo lung:long mong:meng nieh:nie pai:bai pao:bao perng:peng pi:bi pien:bian
    pu:bu shih,shyr:shi soong,sung:song suen:sun tai:dai tarng:tang teng:deng tien,tyan:tian ting:ding tou:dou
    tsai,tsay:cai tsao,tsaur:cao tsen:cen tseng,tzeng:zeng tso:zuo tsou,tzou:zou tsui:cui tsung:zong tu:du tuan:duan
    tung:dong,tong uen:wen wey:wei wuu:wu wong,ueng:weng yeh:ye yen:yan yo,yu:you yueh:yue"""
)
_CANTONESE_SURNAMES = _table(
    # As written in Hong Kong and Macau.
    """au:ou auyeung,auyang:ouyang chak:zhai chan:chen chau,chow:zhou,zou cheang,cheng:zheng cheuk:zhuo
    cheong,cheung:zhang,jiang chik:qi chin:qian ching:cheng chiu,chio:zhao cho,tso:cao choi,choy,tsoi:cai chong:zhuang
    chui,tsui:xu,cui chun:qin fok:huo fong:fang,kuang foo:fu fung:feng ha:xia hau:hou heung:xiang ho:he hon:han hui:xu
    hung:hong,kong,xiong ip,yip:ye kam:jin,gan kan:jian keung:jiang ko:gao kong:jiang koo:gu kot:ge kuk:qu kwan:guan
    kwok,kuok:guo kwong:kuang lai:li lam:lin lau,lao:liu law,lo:luo lei:li leong,leung:liang lo:lu,lao lok:luo
    lui:lu,lei luk:lu mak:mai man:wen mang:meng mo:mao mok:mo ng:wu ngai:wei,ni ngan:yan pak:bai pang:peng
    pong:pang poon,pun:pan seto,szeto:situ sham,shum,sum:shen,cen shek:shi sheung:shang shing:sheng sin:xian sit:xue
    siu:xiao,shao shiu:shao so:su suen:sun sze:shi tam:tan tang:deng tin:tian to:du,tao tong:tang tsang:zeng tse:xie
    wai:wei wan:wen,yin wong,vong:wang,huang woo:hu,wu wu:hu yam:ren yan:yin,zhen yau:qiu,you yeung,ieong:yang yick:yi
    yim:yan yiu:yao yue,yee:yu yuen:yuan,ruan yung:rong,weng"""
)
_HOKKIEN_SURNAMES = _table(
    # With Teochew and Hakka, as written in Singapore, Malaysia and the Philippines.
    """ang:hong aw:ou,hu beh:ma boon:wen cheah,chia,seah:xie chee:xu chew:zhou chin:chen chng:zhuang chong:zhang
    choo:zhu choong:zhong chua,chuah:cai eng:weng,huang gan:yan goh,go:wu heng:wang,xing hoe:he kang:jiang kee:ji
    khaw,khor,koh:xu khoo:qiu kok,kuek,kwek,quek:guo koay,kuah,quah:ke lau,liew,low:liu leow:liao lim:lin loh:luo
    loke:lu loo:lu loong:long neo,nio:liang ng,oei,ooi,wee,uy:huang oh:hu ong:wang pang:feng,fang phang:peng phua:pan
    png:fang poh:fu see,sy:shi seet:xue seow:xiao sia:xie sim:shen sng,soon:sun soh:su tan:chen tay,tee,teh:zheng
    teo,teoh,tio,tiong:zhang tham:tan thong:tang toh:zhuo,du yap:ye yeo,yeoh,yong:yang yeow:yao""",
)
# Spellings that take more than one syllable in pinyin.
_COMPOUND_SURNAMES = _table("ssuma,szuma:sima ssutu,szutu:situ shangkuan:shangguan chuko,chukeh:zhuge")
_SURNAMES = (_MANDARIN_SURNAMES, _CANTONESE_SURNAMES, _HOKKIEN_SURNAMES, _COMPOUND_SURNAMES)

# The syllables of Hong Kong's given names, each with the sounds of the characters that it commonly writes.
_CANTONESE = _table(
    """bik,pik:bi bing:bing bo,po:bao bun,pan:bin chak:ze chan:zhen,can chau:qiu cheuk:zhuo cheong,cheung:chang,xiang
    chi:zhi,zi chik:zhi chin:qian,zhan ching:qing,jing,zheng,cheng chit:zhe,jie chiu:zhao,chao cho:zu,chu
    choi,tsoi:cai chor:chu chu:zhu chuen:quan,chuan chui,tsui:cui chun:jun,zhen,jin,chun chung:zhong,song,cong,zong
    fai:hui fan:fen,xun fat:fa fei:fei fong:fang foo,fu:fu fook,fuk:fu foon,fun:huan,kuan fung:feng ha:xia han:xian
    hang:heng,xing hau:qiao,xiao hei,hay:xi heung:xiang him:qian hin:xuan,xian hing:qing,xing hiu:xiao ho:hao,ke
    hoi:hai,kai hok:xue hon:han hong:kang,hang hung:xiong,hong ka,kar:jia kai:qi,jia kam:jin kan:qin kau:qiu
    kei,kee,ki:ji,qi keung:qiang kim:jian kin:jian king:jing kit:jie kiu:qiao ko:gao kong:gang,jiang kuen:quan,juan
    kui:ju kwai:gui kwan:jun,kun,qun kwok:guo kwong:guang kwun,koon:guan lai:li lam:lin lan:lan lap:li lee,lei:li
    leung:liang lik:li lim:lian lin:lian ling:ling lok:le lui:lei lun:lun,lin lung:long man:wen,min may,mei,mee:mei
    min:mian ming:ming miu:miao mo:wu,mu mui:mei mun:man,min nam:nan nga:ya ngai:yi ngan:yan,yin ngo:e ning:ning oi:ai
    on:an pak:bai,bo pang:peng pik:bi ping:ping,bing piu,biu:biao pok:bo pong:bang pui:pei sai:shi,xi
    sam,sum:sen,xin,chen san,sun:xin,shan sang:sheng sau:xiu,shou see,sze:shi,si sek,shek:shuo,xi,shi shan:shan
    sheung:shang,xiang,chang shing,sing:cheng,sheng shiu,siu:shao,zhao,xiao shu,shue:shu shuen,suen:xuan shui,sui:rui
    shuk,suk:shu shun:shun,xin sik:xi sin:qian,shan,xian sing:xing so:su suet:xue tai:da,tai tak:de tang:teng tat:da
    tik:di tim:tian tin:tian ting:ting,ding to:tao,dao tong:tang tsan:can tsun:jun,jin tsz,tze,tse:zi,zhi tuen:duan
    tung:dong,tong wa,wah:hua wai:wei,hui wan:yun wang:hong wing:yong,rong,ying wo:he woon,wun:huan,yuan yam:ren,qin
    yan:xin,en,ren yat:yi,ri yau:you yee,yi:yi,qi yeuk:ruo yeung:yang yick,yik:yi yim:yan yin:yan,xian ying:ying
    yip:ye yiu:yao yu,yue:yu,ru yuen:yuan,wan yuet:yue yui:rui yuk:yu,xu yun:run,xin yung:yong,rong"""
)
# Taiwanese spellings that follow neither Wade-Giles nor Tongyong.
_TAIWANESE = _table(
    """cherng:cheng chern:chen chian:qian,jian chiau:qiao,jiao chiou:qiu chiuan:quan chyi:qi der:de ferng:feng
    fong:feng horng:hong huei,huey,hwei:hui hwa:hua jau,jaw:zhao jeng:zheng jenn:zhen jer:zhe jiann:jian jih,jyh:zhi
    jinn:jin jiun,jiunn:jun jong:zhong,rong jye:jie kwang:guang kwo:guo lih:li luen:lun mong:meng perng:peng
    ruei,ruey:rui shenq:sheng shian:xian shiang:xiang shiao,shiau:xiao shin:xin shing:xing shiou,shiow:xiu shiuan:xuan
    shiung:xiong shuenn:shun shyang:xiang shyh,shyr:shi shyue:xue tsair:cai tsong,tzong:zong tyng:ting wey,woei:wei
    yann:yan yau,yaw:yao yeong:yong yih:yi yow:you yuh:yu"""
)

_SYLLABLE = re.compile("([zcs]h|[^aeiou]?)(.*)")
_WADE_GILES_ONSETS = {"b": "p", "d": "t", "g": "k", "j": "ch", "q": "ch", "zh": "ch", "x": "hs", "r": "j"}
_WADE_GILES_FINALS = {"ian": "ien", "ie": "ieh", "ue": "ueh", "ong": "ung", "iong": "iung"}
# Syllables of the standard table that names hardly have, and that would make pinyin of too many other words.
_RARE = frozenset({"dei", "den", "ei", "eng", "gei", "lia", "lo", "me", "nen", "o", "shei", "yo", "zei", "zhei"})
_WADE_GILES_WHOLE = _table(
    """zhi,chi:chih shi:shih ri:jih zi:tzu,tsu,tze ci:tzu,tsu si:ssu,szu,sze er:erh yi:i,yi yan:yen ye:yeh you:yu,yo
    e:e,o ge,ke:ko,ke he:ho,he gui,kui:kuei guo,kuo:kuo huo:huo shuo:shuo"""
)
_TONGYONG_WHOLE = _table(
    """zhi:jhih chi:chih shi:shih ri:rih zi:zih ci:cih si:sih feng:fong wen:wun weng:wong xiong:syong qiong:cyong"""
)


@memo(1 << 17)
def pinyin_readings(word: str, *, surname: bool) -> frozenset[str]:
    """The pinyin for a folded word in pinyin, Wade-Giles, Tongyong, Cantonese or (surnames) Hokkien. Else empty."""
    itself = {word} if is_pinyin(word) else set()
    if surname:
        return frozenset(itself.union(*(table.get(word, ()) for table in _SURNAMES)))
    # A name keeps to one system, so Xiaoping is not Xiaobing. Only a word that is not pinyin may mix Mandarin ones.
    systems = (_spelled(wade_giles) if itself else _any_mandarin(), _CANTONESE)
    return frozenset(itself.union(_read(word, *systems)))


@memo(1 << 17)
def possible_readings(word: str) -> frozenset[str]:
    """In either part of a name, with the word itself."""
    return pinyin_readings(word, surname=True).union(pinyin_readings(word, surname=False), [word])


def readings_in_name(family: str, given: str, other: tuple[str, str]) -> frozenset[str]:
    """Of both words, beside the `other` name.

    A name that is pinyin throughout is read otherwise only in a system that makes all of it the other name. So Tan is
    Chen beside Boon Keng but not beside Xu, and Chang is Zhang beside Wei but not beside Jiahao.
    """
    found, theirs = set(_at_face_value(family, given)), _at_face_value(*other)
    in_wade_giles = _spelled(wade_giles)
    for surnames, system in ((_MANDARIN_SURNAMES, in_wade_giles), (_CANTONESE_SURNAMES, _CANTONESE)):
        families, givens = surnames.get(family, frozenset()) & theirs, _read(given, system) & theirs
        if families and givens:
            found |= families | givens
    # Ping Li is not Bing Li, nor Junlin Li Runlin Li: they are too common for one syllable to tell of Wade-Giles.
    if family in in_wade_giles and given not in PINYIN:
        found |= {reading for reading in _read(given, in_wade_giles) if not re.search("rua?n", reading)}
    return frozenset(found)


def _at_face_value(family: str, given: str) -> frozenset[str]:
    if is_pinyin(family) and is_pinyin(given):
        # Lue is how Lü is typed.
        return frozenset({family, given, "lu"} if "lue" in (family, given) else {family, given})
    return possible_readings(family) | possible_readings(given)


@cache
def surname_spellings() -> frozenset[str]:
    """The words that may be a Chinese surname, in any system."""
    return frozenset(SURNAME_RANK).union(PINYIN, _spelled(wade_giles), *_SURNAMES)


def _read(word: str, *systems: Table) -> set[str]:
    # Hui and Kai are one syllable, though Hu-I and Ka-I could be two.
    whole = {reading for system in systems for reading in system.get(word, ())}
    if word in PINYIN or whole - _RARE:
        return whole
    return whole.union(*(_two_syllables(word, system) for system in systems))


def _two_syllables(word: str, system: Table) -> list[str]:
    return [
        first + second
        for at in range(1, len(word))
        if word[at:] in system and word[:at] in system
        for first in system[word[:at]]
        for second in system[word[at:]]
    ]


@cache
def _spelled(spell: Callable[[str], frozenset[str]]) -> Table:
    """The syllables of a system, from its rule for writing pinyin."""
    return _table(*(f"{spelling}:{syllable}" for syllable in PINYIN | _RARE for spelling in spell(syllable)))


@cache
def _any_mandarin() -> Table:
    tables = (_spelled(wade_giles), _spelled(_tongyong), _TAIWANESE)
    entries = (f"{spelling}:{','.join(sounds)}" for table in tables for spelling, sounds in table.items())
    return _table(*entries, *(f"{syllable}:{syllable}" for syllable in PINYIN))


def wade_giles(syllable: str) -> frozenset[str]:
    if syllable in _WADE_GILES_WHOLE:
        return _WADE_GILES_WHOLE[syllable]
    onset, final = _onset_and_final(syllable)
    finals = {"o", "uo"} if final == "uo" else {_WADE_GILES_FINALS.get(final, final)}
    onsets = {"z": ("ts", "tz"), "c": ("ts",)}.get(onset, (_WADE_GILES_ONSETS.get(onset, onset),))
    return frozenset(onset + final for onset in onsets for final in finals)


def _tongyong(syllable: str) -> frozenset[str]:
    if syllable in _TONGYONG_WHOLE:
        return _TONGYONG_WHOLE[syllable]
    onset, final = _onset_and_final(syllable)
    if onset in ("j", "q", "x") and final[0] == "u":
        final = "y" + final
    onset = {"zh": "jh", "q": "c", "x": "s"}.get(onset, onset)
    return frozenset({onset + final, onset + {"iu": "iou", "ui": "uei"}.get(final, final)})


def _onset_and_final(syllable: str) -> tuple[str, str]:
    return _SYLLABLE.findall(syllable)[0]
