"""Drives the example Modbus server with pymodbus's client. Usage: PORT"""

import random
import sys
import time

from pymodbus.client import ModbusSerialClient
from pymodbus.exceptions import ModbusIOException
from pymodbus.pdu import ModbusPDU


class Raw(ModbusPDU):
    """A request that the client's own methods refuse to send."""

    def __init__(self, function, data):
        super().__init__(dev_id=1)
        self.function_code, self.data = function, bytes.fromhex(data)

    def x_encode(self):
        return self.data


def done(reply):
    assert not reply.isError(), reply
    return reply


def refused(reply, code):
    assert reply.isError() and reply.exception_code == code, reply


def after_unanswered(send, ask):
    """The reply to `ask`. A busy machine may run the two frames together, and lose both."""
    for pause in [0.3, 1, 3, 6]:
        send()
        time.sleep(pause)
        assert not client.socket.in_waiting, "the device has answered"
        try:
            return done(ask())
        except ModbusIOException:
            pass
    sys.exit("the device has stopped answering")


client = ModbusSerialClient(sys.argv[1], baudrate=115200, timeout=10, retries=0)
assert client.connect()
rng = random.Random(1)

# The longest frames in each direction.
coils = [rng.random() < 0.5 for _ in range(1968)]
assert done(client.write_coils(3, list(coils))).count == 1968
assert done(client.read_coils(0, count=2000)).bits == [False] * 3 + coils + [False] * 29
values = [rng.randrange(65536) for _ in range(123)]
assert done(client.write_registers(76, values)).count == 123
assert done(client.read_holding_registers(75, count=125)).registers == [0, *values, 0]

done(client.write_coils(0, [True, False, True, True, False]))
assert done(client.write_coil(1, True)).bits[0]
assert not done(client.write_coil(2, False)).bits[0]
assert done(client.read_discrete_inputs(1, count=4)).bits[:4] == [True, False, True, False]
assert done(client.write_register(7, 0xBEEF)).registers == [0xBEEF]
assert done(client.read_input_registers(0, count=2)).registers == [10, 0]

refused(client.read_exception_status(), 1)
refused(client.readwrite_registers(read_count=1, values=[1, 2, 3]), 1)
refused(client.read_holding_registers(199, count=2), 2)
refused(client.write_registers(65535, [1, 2]), 2)
refused(client.write_coil(2000, True), 2)
refused(client.read_discrete_inputs(8), 2)
for function, data in [
    (1, "0000 07d1"),
    (3, "0000 0000"),
    (4, "ffff 007e"),
    (5, "0000 0001"),
    (15, "0000 0009 01 ff"),
    (16, "0000 0000 00"),
]:
    refused(client.execute(False, Raw(function, data)), 3)

# Another unit's request does nothing, and a broadcast is obeyed. Neither is answered.
for unit, value in [(2, 0xBEEF), (0, 5)]:
    reply = after_unanswered(
        lambda unit=unit: client.write_register(7, 5, device_id=unit, no_response_expected=True),
        lambda: client.read_holding_registers(7),
    )
    assert reply.registers == [value], unit

# A bad CRC is only counted.
reply = after_unanswered(
    lambda: client.socket.write(bytes.fromhex("01 06 0007 0009 0000")),
    lambda: client.read_input_registers(1),
)
assert reply.registers[0] > 0
assert done(client.read_holding_registers(7)).registers == [5]
