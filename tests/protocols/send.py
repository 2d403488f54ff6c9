"""Prints what another library sends in a protocol, and the calls that it stands for. Usage: NAME

Each line is JSON: `bytes` in hex, and `calls`, which is null if the bytes must be rejected.
"""

import io
import json
import random
import struct
import subprocess
import sys
import zlib

rng = random.Random(1)
# Bytes that mean something to a lexer, a decoder or a search for the next frame.
AWKWARD = b"\x00\x00 \r\n$!*,\\\xb5\x62\xfd\xc0\xdb\xff"


def noise(count):
    return bytes(rng.choice([rng.choice(AWKWARD), rng.randrange(256)]) for _ in range(count))


def word():
    return int.from_bytes(noise(2), "big")


def call(action, **args):
    args = {name: {"bytes": it.hex()} if isinstance(it, bytes) else it for name, it in args.items()}
    return {"action": action, "args": args}


def ubx():
    from pynmeagps import NMEAMessage
    from pyubx2 import GET, UBXMessage, UBXReader

    plain = (
        "itow year month day hour min t_acc nano fix_type num_sv height h_msl h_acc v_acc "
        "vel_n vel_e vel_d g_speed s_acc"
    )
    scales = {"lon": 1e7, "lat": 1e7, "head_mot": 1e5, "head_acc": 1e5, "p_dop": 1e2}
    for length in [0, 1, 2, 92, 300, 2048] * 5:
        frame = UBXMessage("NAV", "NAV-PVT", GET, payload=noise(92)).serialize()
        fields = vars(UBXReader.parse(frame, parsebitfield=False))
        fields = {name.lower(): value for name, value in fields.items()}
        args = {name: fields[name.replace("_", "")] for name in plain.split()}
        args |= {name: round(fields[name.replace("_", "")] * it) for name, it in scales.items()}
        for name in ["valid", "flags", "flags2", "flags3"]:
            args[name] = int.from_bytes(fields[name], "little")
        yield frame, [call("nav_pvt", sec=fields["second"], **args)]

        sentence = NMEAMessage("GN", "GLL", GET, lat=51.5, lon=0.25, status="A", posMode="A")
        yield sentence.serialize(), [call("gll", talker="GN", north="N", status="A")]

        for verdict in ["ACK", "NAK"]:
            group, number = noise(2)
            message = UBXMessage("ACK", f"ACK-{verdict}", GET, clsID=group, msgID=number)
            yield message.serialize(), [call(verdict.lower(), **{"class": group, "id": number})]

        payload = noise(length)
        message = UBXMessage("INF", "INF-DEBUG", GET, payload=payload)
        yield message.serialize(), [call("frame", payload=payload, **{"class": 4, "id": 4})]


def modbus_requests():
    from pymodbus.pdu import bit_message as bit
    from pymodbus.pdu import other_message as other
    from pymodbus.pdu import register_message as register

    for count in [1, 2, 8, 9, 123] * 4:
        unit, address, value = rng.randrange(248), word(), word()
        on, values = rng.random() < 0.5, [word() for _ in range(count)]
        bits = noise(2 * count)
        coils = [bool(byte >> place & 1) for byte in bits for place in range(8)]
        for action, kind, sent, args in [
            ("read_coils", bit.ReadCoilsRequest, {"count": count}, {"count": count}),
            ("read_discrete", bit.ReadDiscreteInputsRequest, {"count": count}, {"count": count}),
            (
                "read_holding",
                register.ReadHoldingRegistersRequest,
                {"count": count},
                {"count": count},
            ),
            ("read_input", register.ReadInputRegistersRequest, {"count": count}, {"count": count}),
            ("write_coil", bit.WriteSingleCoilRequest, {"bits": [on]}, {"on": on}),
            (
                "write_register",
                register.WriteSingleRegisterRequest,
                {"registers": [value]},
                {"value": value},
            ),
            (
                "write_coils",
                bit.WriteMultipleCoilsRequest,
                {"bits": coils},
                {"count": len(coils), "bits": list(bits)},
            ),
            (
                "write_registers",
                register.WriteMultipleRegistersRequest,
                {"registers": values},
                {"values": values},
            ),
        ]:
            request = kind(dev_id=unit, address=address, **sent)
            yield request, call(action, unit=unit, address=address, **args)
        yield other.ReportDeviceIdRequest(dev_id=unit), call("other", unit=unit, function=17)


def modbus():
    from pymodbus.framer import FramerRTU
    from pymodbus.pdu import DecodePDU

    for request, expected in modbus_requests():
        yield FramerRTU(DecodePDU(False)).buildFrame(request), [expected]


def modbus_ascii():
    from pymodbus.framer import FramerAscii
    from pymodbus.pdu import DecodePDU

    for request, expected in modbus_requests():
        known = expected["action"] in ["read_holding", "write_registers"]
        yield FramerAscii(DecodePDU(False)).buildFrame(request), [expected] if known else None


def mavlink():
    from pymavlink.dialects.v20 import common

    def value(kind):
        if kind == "float":
            return rng.choice([0, rng.randrange(-4096, 4096) / 16])
        code = {"uint8_t": "B", "uint16_t": "H", "uint32_t": "I"}[kind]
        return rng.choice([0, *struct.unpack(code, noise(struct.calcsize(code)))])

    link = common.MAVLink(None)
    link.signing.secret_key = bytes(32)
    for link.seq in range(200, 256):
        link.srcSystem, link.srcComponent = noise(2)
        for name in ["heartbeat", "attitude", "command_long"]:
            kind = getattr(common, f"MAVLink_{name}_message")
            args = dict(zip(kind.fieldnames, map(value, kind.fieldtypes)))
            frame = kind(**args).pack(link)
            yield frame, [call(name, system=link.srcSystem, component=link.srcComponent, **args)]
        # The frame inside a message that is not listed is only data.
        yield link.encapsulated_data_encode(1, frame.ljust(253, b"\0")).pack(link), None
        link.signing.sign_outgoing = True
        yield kind(**args).pack(link), None
        link.signing.sign_outgoing = False


class Wire(io.BytesIO):
    """It stands in for a client's socket."""

    send = sendall = io.BytesIO.write

    def take(self):
        sent = self.getvalue()
        self.truncate(self.seek(0))
        return sent


def mqtt():
    from paho.mqtt import client as paho

    client, wire = paho.Client(paho.CallbackAPIVersion.VERSION2), Wire()
    client._sock = wire
    for length in [0, 1, 100, 127, 128, 20_000]:
        for qos in range(3):
            topic, data, retain = f"café/{length} {qos}", noise(length), rng.random() < 0.5
            number = client.publish(topic, data, qos, retain).mid
            args = {"flags": 0x30 | qos << 1 | retain, "id": number if qos else None}
            yield wire.take(), [call("publish", topic=topic, data=data, **args)]
    client._sock = None


def http():
    from http.client import HTTPConnection

    for body in [None, b"", b" \r\n\r\nGET / HTTP/1.1\r\n\r\n", noise(4096), None]:
        for place in range(3):
            headers = [("Content-Type", "text/plain; charset=utf-8"), ("X-Empty", "")]
            expected = [("Host", "device"), ("Accept-Encoding", "identity"), *headers]
            if body is not None:
                headers.insert(place, (rng.choice(["Content-Length", "content-length"]), len(body)))
            connection, method = HTTPConnection("device"), "GET" if body is None else "POST"
            connection.sock = Wire()
            connection.request(method, "/led?n=1", body, dict(headers))
            calls = [call("header", name=name, value=value or None) for name, value in expected]
            calls.append(call("request", method=method, target="/led?n=1", body=body))
            yield connection.sock.take(), calls


def intel_hex():
    image = noise(96)
    command = (
        "srec_cat - -binary -offset 0x1FFC0 -execution-start-address 0x1FFC1 -o - -intel -obs 32"
    )
    done = subprocess.run(command.split(), input=image, stdout=subprocess.PIPE, check=True)
    expected = [
        call("base", upper=1),
        call("data", address=0xFFC0, data=image[:32]),
        call("data", address=0xFFE0, data=image[32:64]),
        call("base", upper=2),
        call("data", address=0, data=image[64:]),
        call("start", address=0x1FFC1),
        call("end"),
    ]
    for line, one in zip(done.stdout.splitlines(keepends=True), expected, strict=True):
        yield line, [one]


def crsf():
    from crsf_parser.handling import crsf_build_frame
    from crsf_parser.payloads import PacketsTypes

    battery = {"voltage": 0xC818, "current": 1, "capacity": 2, "remaining": 3}
    for _ in range(20):
        values = [rng.randrange(2048) for _ in range(16)]
        # The library lists the last channel first.
        frame = crsf_build_frame(PacketsTypes.RC_CHANNELS_PACKED, {"channels": values[::-1]})
        yield frame, [call("channels", values=values)]
        yield crsf_build_frame(PacketsTypes.BATTERY_SENSOR, battery), [call("other", kind=8)]


def packets():
    for data in [*map(noise, [0, 1, 2, 30, 1024]), *(b"x" * it for it in range(247, 256))]:
        kind = noise(1)
        yield kind + data, [call("packet", kind=kind[0], data=data)]


def cobs():
    from cobs.cobs import encode

    for packet, calls in packets():
        yield encode(packet + struct.pack("<I", zlib.crc32(packet))) + b"\0", calls


def slip():
    from sliplib import Driver

    for packet, calls in packets():
        yield Driver().send(packet), calls


for frame, calls in globals()[sys.argv[1]]():
    print(json.dumps({"bytes": frame.hex(), "calls": calls}))
