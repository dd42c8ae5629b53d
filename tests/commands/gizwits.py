from support.cases import Case

CASES = [Case("module 07 seq=36", {"seq": 0x36}, "Heartbeat"), Case("mcu 08 seq=36", info="Heartbeat reply")]
