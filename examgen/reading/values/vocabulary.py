"""The words that students write around an answer, in Turkish and English.

Each list holds regular expressions, split at white space, in which `_` stands for a space. They are matched against
whole words in lower case, without Turkish accents and without the ending -dır: `Güvenlidir` is `guvenli`.
"""

# Safe or not. A verdict earns no marks, so either kind is set aside.
VERDICTS = r"""
    (?:emniyetli|guvenli|guvenilir|uygun|yeterli)(?:_bolgede|_tarafta)?(?:_degil|_olmaz)? emniyette guvende
    emniyetsiz guvensiz uygunsuz yetersiz tamam (?:sonsuz|sonlu|sinirli)_omur(?:lu)?
    (?:emniyet_|akma_)?sinir(?:in|inin|lar)_(?:altinda|ustunde|uzerinde|icinde)
    (?:akma|kirilma|burkulma|hasar|kopma|yorulma)_(?:yok|var|olmaz|olur|olusmaz|olusur|gorulmez|gorulur)
    dayan(?:ir|maz) ak(?:ar|maz) kiril(?:ir|maz) burkul(?:ur|maz) kop(?:ar|maz) tasi(?:r|maz) sagla(?:r|maz|niyor|nir)
    kabul_edilebilir
    (?:not_|isn't_)?(?:safe|ok|okay|o\.k|acceptable|adequate|sufficient|satisfactory) unsafe inadequate insufficient
    (?:(?:does|will)_not_|doesn't_|won't_|will_)(?:fail|yield|buckle|break) fails? yields buckles pass(?:es)?
    (?:no_)?(?:failure|yielding|buckling) (?:in)?finite_life
    (?:below|above|within|exceeds)_(?:the_)?(?:allowable|yield|limits?)
"""

TENSION = "cekme(?:de|ye)? ceki(?:de|ye)? (?:in_)?tension tensile"
COMPRESSION = "basma(?:da|ya)? basi(?:da|ya)? baski (?:in_)?compression compressive"

# Whether these are positive depends on the axes, which a cell does not give.
# SY stands for "saat yönü" only after the value: in a calculation or a comparison it is the yield strength.
DIRECTIONS = r"""
    saat(?:in)?_(?:ibre(?:si|leri)(?:nin)?_)?(?:(?:yonu(?:nun|ne)?_)?ters(?:i|ine|inde)?|yonu(?:nde)?)(?:_yon(?:de|u|unde))?
    (?<![<>≤≥=*/])(?<![<>≤≥=*/]_)s\.?y(?:\.?t)?(?![^=]*=|_?[/*<>≤≥])
    ters_saat_yonu(?:nde)? (?:asagi|yukari|iceri|disari)(?:ya)?(?:_dogru|_yon(?:de|lu|u|unde))?
    (?:saga|sola|ice|disa)(?:_dogru)? (?:sag|sol)_yon(?:de|lu) [-+]?[xyz]_(?:ekseni_)?yonu(?:nde)?
    uzama kisalma
    (?:in_the_)?(?:(?:counter|anti)[-\x20]?)?clockwise(?:_direction)? c\.?c\.?w c\.?w acw
    (?:up|down)(?:wards?)? (?:in|out|left|right)wards? to_the_(?:left|right) left right
    (?:in_the_)?[-+]?[xyz][-\x20]direction sagging hogging elongation shortening
"""

# What makes a sentence of a value, and the names of what is asked.
SENTENCE = r"""
    olur olmali olarak olacak oldu olup oluyor olmakta oldugu(?:ndan|_icin)? bul(?:unur|undu|unmus|dum|duk|uruz)
    hesapla(?:nir|ndi|nmis|dim) elde_edil(?:ir|di|mis) cik(?:ar|ti|iyor|mis|makta) gel(?:ir|di) eder esit
    gerek(?:ir|li|iyor|en|mekte)? (?:kullanil|secil|alin)(?:ir|di|mali|mis) lazim cevap cevabim yanit sonuc(?:_olarak)?
    yani o_halde bu_(?:nedenle|yuzden|durumda) dolayisiyla buradan ise yaklasik yakl civari(?:nda)?
    en_(?:buyuk|kucuk) maksimum maks minimum toplam bileske kritik emniyet(?:_katsayisi)? guvenlik_katsayisi
    kuvvet(?:i)? moment(?:i)? tork(?:u)? gerilme(?:si)? yuk(?:u)? sehim(?:i)? cokme egim(?:i)? aci(?:si)? cap(?:i)?
    kalinli[kg]i? deger(?:i)? (?:civata|percin)_sayisi kayma kesme egilme burulma ezilme normal tepki tasarim mil kiris
    sistem parca baglanti
    sinir(?:i)? akma(?:_dayanimi|_mukavemeti)? dayanim(?:i)? mukavemet(?:i)? limit yield strength
    the it is are be will should must equals? equal_to so thus hence therefore which i\.e we_get found(?:_to_be)?
    answer ans result final required needed use acting approx(?:imately)? about around roughly ca
    max maximum largest total resultant critical allowable (?:safety_factor|factor_of_safety)
    force torque stress load deflection slope angle diameter thickness value number_of_(?:bolts|rivets)
    shear bending torsion(?:al)? reaction design shaft beam system joint
    (?:von_)?(?:mises|tresca|goodman|soderberg|euler)(?:'[ay]?[ae]_gore)?
    (?:percin|civata|mil|kiris|kaynak|boru|kesit)[dt][ae](?:ki)? her_biri(?:nde)? each cinsinden dondurur etki_eder
    (?:yukari(?:ya)?_)?yuvarla(?:ndi|nir|nirsa|dim|yarak) round(?:ed|ing)?_up(?:_to)? soldan from_the_left
    (?:in|on)_(?:the|each)_(?:rivet|bolt|shaft|beam|weld|pipe|bar)
"""

NEGATIONS = r"""
    degil(?:di)? olamaz olmaz olmayan yanlis hatali haric disinda iptal not \w+n't cannot never wrong except neither
"""
HEDGES = r"""
    emin_degilim belki sanirim sanki galiba herhalde muhtemelen tahmin(?:en|im|i)? olabilir bilmiyorum salladim
    gibi falan not_sure unsure maybe perhaps probably possibly might could think guess
"""
ALTERNATIVES = "veya ya_da yada yahut veyahut or either"
BOUNDS = "en_(?:az|fazla|cok) arasi(?:nda)? altinda ustu(?:nde)? uzeri(?:nde)? at_(?:least|most) up_to between"

# Words that say nothing about which option is meant. A question's own caption adds more.
ABOUT_A_CHOICE_TR = r"""
    (?:percin|civata|kesit|nokta|boru|cubuk|cubug|eleman|mil|kiris|rulman|yatak|yatag|disli|yay|mesnet|mesned|kaynak
    |kaynag|malzeme|secenek|seceneg|sik|sikk|bolge|durum)(?:s?[iu])?(?:n?[dt][ae](?:ki)?)?
    cevap cevabim cevabi yanit sonuc dogru kritik en_kritik en_(?:cok|fazla)_(?:zorlanan|yuklenen|zorlanir) olan olur
    olmali olarak bulunur secilir secildi secilmeli sectim uygun_olan yani daha belirleyici (?:once|ilk)_burkul(?:ur|an)
    nolu numarali
"""
ABOUT_A_CHOICE_EN = r"""
    (?:rivet|bolt|section|point|pipe|bar|member|shaft|beam|bearing|gear|spring|support|weld|material|option|choice|case)s?
    the it is at answer ans correct critical (?:most|more)_(?:critical|loaded|stressed) one governs governing
    (?:buckles|fails)_first so thus hence therefore i_choose choose select(?:ed)?
"""


def any_of(*lists: str) -> str:
    """One regular expression for the whole words and phrases of these lists, longer ones first."""
    entries = " ".join(lists).replace("\n    |", "|").split()
    entries.sort(key=lambda entry: -entry.count("_"))
    return r"(?<![^\W\d]|\\)(?:" + "|".join(entries).replace("_", " ") + r")(?![^\W\d])"
