"""Draws UART traffic as logic levels, and saves them as sigrok and Saleae do."""

import io
import zipfile


def burst(data, end, baud=9600, pitch=10, parity=False):
    """(seconds, level) for each bit of bytes whose last stop bit is half over at `end`."""
    start = end - (pitch * (len(data) - 1) + 9.5) / baud
    bits = [[0, *(byte >> bit & 1 for bit in range(8)), *[byte.bit_count() % 2] * parity, 1] for byte in data]
    return [(start + (pitch * at + bit) / baud, level) for at, row in enumerate(bits) for bit, level in enumerate(row)]


def wires_of(packets, **settings):
    """The module's wire and the MCU's."""
    return [[bit for packet in packets if packet.sender == sender
             for bit in burst(packet.data, packet.time_ns % 10**11 / 1e9, **settings)] for sender in ("module", "mcu")]


def changes(wires):
    """(seconds, levels) from the start on, where bit n of the levels is wires[n]. All wires start high."""
    rows = [(0.0, (1 << len(wires)) - 1)]
    for seconds, channel, level in sorted((seconds, channel, level) for channel, wire in enumerate(wires)
                                          for seconds, level in wire):
        levels = rows[-1][1] & ~(1 << channel) | level << channel
        if levels != rows[-1][1]:
            rows.append((seconds, levels))
    return rows


def samples(wires, rate, unit=1):
    rows = changes(wires)
    ends = [round(seconds * rate) for seconds, _ in rows[1:]] + [round((rows[-1][0] + 0.02) * rate)]
    return b"".join(levels.to_bytes(unit, "little") * (end - start)
                    for (_, levels), start, end in zip(rows, [0, *ends], ends))


def archive(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
        for name, content in members.items():
            zipped.writestr(name, content)
    return file.getvalue()


def session_members(wires, rate=100_000, unit=1, part=4 << 20):
    data = samples(wires, rate, unit)
    probes = "".join(f"probe{channel + 1}=D{channel}\n" for channel in range(len(wires)))
    return {
        "version": "2",
        "metadata": "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
                    f"total probes={8 * unit}\nsamplerate={rate / 1000:g} kHz\n{probes}unitsize={unit}\n",
    } | {f"logic-1-{at // part + 1}": data[at:at + part] for at in range(0, len(data), part)}


def session(wires, **settings):
    return archive(session_members(wires, **settings))


def saleae_levels(wires):
    rows = [["Time [s]", *(f"Channel {channel}" for channel in range(len(wires)))]]
    rows += [[f"{seconds:.7f}", *(str(levels >> channel & 1) for channel in range(len(wires)))]
             for seconds, levels in changes(wires)]
    return "".join(",".join(row) + "\n" for row in rows)
