"""Drives the example bench supply with PyVISA, as a lab script would. Usage: PORT"""

import sys

import pyvisa


def expect(query, answer):
    got = supply.query(query)
    if got != answer:
        sys.exit(f"{query} gave {got!r}, not {answer!r}")


supply = pyvisa.ResourceManager("@py").open_resource(
    f"ASRL{sys.argv[1]}::INSTR", read_termination="\n", timeout=30_000
)

maker, model, _, _ = supply.query("*IDN?").split(",")
assert (maker, model) == ("lr-compile", "bench supply")

supply.write("VOLT 1500 mV;CURR MAX;:SOURce2:VOLTage:LEVel 1.25E1")
assert supply.query_ascii_values("VOLT?;CURR?;:SOUR2:VOLT?", separator=";") == [1.5, 3, 12.5]
expect("MEAS:VOLT?", "0.000")
expect("OUTP ON;OUTP?;:MEAS:VOLT:DC?", "1;1.500")
expect("TRIG:DEL 20 ms;COUN 3;*OPC?;DEL?;COUN?", "1;0.020;3")
expect("*ESE #H7F;*ESE?", "127")
expect("DISP:TEXT 'it''s \"on\"';TEXT?", '"it\'s ""on"""')

# More than the device's RAM, and full of terminators.
block = list(range(256)) * 80
supply.write_binary_values("DATA ", block, datatype="B")
expect("DISP:TEXT?", f'"{len(block)} bytes sum {sum(block)}"')
expect("SYST:ERR?", '0,"No error"')

# A refused value changes nothing, and a full queue keeps its oldest errors.
supply.write("VOLT 31")
for _ in range(10):
    supply.write("BOGUS")
codes = [int(supply.query("SYST:ERR:NEXT?").split(",")[0]) for _ in range(9)]
assert codes == [-222, *[-113] * 6, -350, 0], codes
expect("VOLT?", "1.500")

supply.write("BOGUS")
expect("*CLS;*RST;SYST:ERR?;:VOLT?;OUTP?", '0,"No error";0.000;0')
