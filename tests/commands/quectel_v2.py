from commands import common, quectel_v1
from support.cases import Case

CASES = [
    *quectel_v1.EITHER_VERSION,
    *common.network("quectel_v2", 5, "low-power mode"),
    Case("""mcu 01 '{"p":"p11abc_secret","v":"1.0.0","m":1,"mt":3,"tslid":1}'""",
         {"quectel_v2.tslid": 1, "quectel_v2.pairing_mode": 1, "product.pairing_timeout": 3}),
    *quectel_v1.WIDE_IDS,
    Case("""mcu 01 '{"p":"p11abc_secret","v":"1.0.0","tslid":0}'""", {"quectel_v2.tslid": 0}),
    Case("mcu 07 05 12 0005  01 01 0001 01", {"dp.id": 5, "dp.member.id": 1, "dp.member.bool": True}),
    Case("""mcu 01 '{"p":"p11abc_secret","v":"1.0.0","tslid":"1"}'""", {"quectel_v2.tslid": 1}),
    Case("mcu 07 0105 01 0001 01", {"dp.id": 261}),
    Case("""mcu 01 '{"p":"p11abc_secret","v":"1.0.0"}'""", {"quectel_v2.tslid": []}),
    Case("mcu 07 09 11 0008 3ff8000000000000", {"dp.id": 9, "dp.double": 1.5}),
]
