from support.cases import Case

CASES = [Case("module 04 seq=0012 02 02 0004 000000d7", {"seq": 0x12, "dp2": 215})]
