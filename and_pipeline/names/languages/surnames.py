"""Chinese, Korean and Vietnamese surnames in Latin letters. They tell which end of a name is the family name."""

# The first spelling is the usual one; the others are the same Korean surname.
_KOREAN = """
kim/gim lee/yi/rhee/rhie/ri park/bak/pak choi/choe jung/jeong/chung/joung kang/gang cho/jo/joe yoon/yun/youn
jang/chang lim/im/yim/rim han oh seo/suh shin/sin kwon/gwon/kweon hwang/whang ahn/an song yoo/yu/ryu/you/ryoo hong
jeon/jun/chun/cheon ko/go/koh moon/mun yang son/sohn bae/pae baek/paik/baik/paek heo/hur/huh nam shim/sim noh/roh/no
ha kwak/gwak sung/seong cha joo/ju woo koo/gu/ku min na/ra jin ji/jee eom/um/uhm chae won bang kong/gong hyun/hyeon
ham byun/byeon yeom/yum yeo choo/chu do so seok/suk sun/seon seol/sul ma gil/kil pyo myung/myeong ki/gi ok
"""
KOREAN_SPELLINGS = {word: tuple(group.split("/")) for group in _KOREAN.split() for word in group.split("/")}

# Ranked by how much likelier the word is to be a surname than a given name (model-labelled).
_RANKS = {
    4: """wang zhang liu chen zhao huang zhou wu xu guo luo zheng zhu deng cao ma hu gao
        kim lee park choi kwon hwang ahn seo nguyen tran pham wong leung cheung hsu tsai hsieh kuo
        ouyang shangguan zhuge situ sima huangfu linghu""",
    3: """li yang sun he tang xie han liao cui cai pan zeng shen su ren yao lu du dai jiang shi tan fu zou hou qiu
        duan mao gu cheng liang song lin xiong yin
        cho yoon jang lim shin yoo jeon bae baek heo noh kwak oh jeong chung ryu chang chan lau lam chow chiu chiang
        tseng hsiao chou yeh ng ho huynh phan vu vo bui ngo truong""",
    2: """yu feng ding dong yuan xiao peng tian jin fan ye jia xia zhong qin shao kong bai meng qian xue yan fang lai
        wan mo gong kang niu pang qiao zhai zhan zhuang nie geng guan jiao lou ruan sheng tong tu wen you zuo chu
        qu ou ni shang chai gan liou teng miao dou pei rao sui weng yue zang huo kuang lan ji
        jung moon ko son nam shim koo byun yip kwok tsang tam fung ong goh teo le dang do duong hoang""",
    1: """wei lei hao hong long tao yi qi an bao bi bian bo bu cen che chi cong di diao fei ge gou gui hang hua hui
        jian jing ju ke kou lang leng lian ling luan man mei mi min ming mou mu na nan ning piao ping pu quan ran
        rong sang sha shan she shu shui si suo tai wo xi xiang xin xing xun ying yong yun zha zhen zhi zhuo zong zu
        ai ba ban cang chao chong da dan dao dun e fa gai gang heng jie jun kan kuai lao luu ly mai men nong ouyang
        que rui sa shuai shou xian xiu xuan zan zi dongfang duanmu gongsun murong nangong shentu xiahou yuchi
        chien chao chin chuang hsiung hung kao ku lo pai shih sung tai tsao tsui tu yen chau choy chui kwan kwong
        law mak ngai pun poon siu so sze szeto tong tse wan yau yeung yiu yuen chew chia chua foo low neo phua seah
        tay teoh toh dinh trinh luong""",
}
SURNAME_RANK = dict.fromkeys(KOREAN_SPELLINGS, 1) | {
    word: rank for rank in sorted(_RANKS) for word in _RANKS[rank].split() if len(word) > 1
}


def is_east_asian(surname: str) -> bool:
    return surname in SURNAME_RANK
