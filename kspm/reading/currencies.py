"""The signs and codes that may stand beside an amount."""

import re
import unicodedata

BLOCK_END = 0x20D0  # in Unicode; to search beyond it would slow down every import
SIGNS = "".join(c for c in map(chr, range(BLOCK_END)) if unicodedata.category(c) == "Sc") + "￥＄"
# Only known codes: any other word, such as "k" or "mio", might change the amount.
CODES = (
    "USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|KRW|SGD|HKD|ZAR"
    r"|TRY|RUB|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|円|元"
)
CURRENCY = rf"(?:(?:US|AU|CA|NZ|HK|[ACRS])(?=\$))?[{re.escape(SIGNS)}]|{CODES}"
SPELLINGS = (
    "EUR €, GBP £, USD $ ＄ US$, JPY ¥ ￥ 円, CNY RMB 元, CHF Fr., CAD C$ CA$, AUD A$ AU$, "
    "NZD NZ$, HKD HK$, SGD S$, BRL R$, INR ₹ Rs Rs., PLN zł, CZK Kč, HUF Ft, "
    "KRW ₩, TRY ₺, RUB ₽, kr kr."
)
CODE_OF = {sign: own[0] for own in map(str.split, SPELLINGS.split(",")) for sign in own}


def are_one_currency(one: str, other: str) -> bool:
    return CODE_OF.get(one, one) == CODE_OF.get(other, other)
