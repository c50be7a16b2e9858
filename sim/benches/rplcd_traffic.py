"""Runs RPLCD over a stand-in for SMBus, and prints its traffic as a VCD at 100 kHz."""

import sys
import time
import types

now_us = 0
print("$timescale 1us $end $var wire 1 c SCL $end $var wire 1 d SDA $end $enddefinitions $end\n#0\n1c\n1d")


def after(us: int, change: str) -> None:
    global now_us
    now_us += us
    print(f"#{now_us}\n{change}")


def sleep(seconds: float) -> None:
    global now_us
    now_us += round(seconds * 1e6)


class SMBus:
    def __init__(self, _port: int) -> None:
        pass

    def write_byte(self, address: int, value: int) -> None:
        after(20, "0d")
        # Each byte is acknowledged, and a last low bit leads into the STOP.
        for bit in f"{address:07b}00{value:08b}00":
            after(5, "0c")
            after(1, f"{bit}d")
            after(4, "1c")
        after(5, "1d")


sys.modules["smbus"] = types.SimpleNamespace(SMBus=SMBus)
time.sleep = sleep

from RPLCD.i2c import CharLCD

CharLCD("PCF8574", 0x3F, cols=16, rows=2, charmap="A00").write_string("Hello from\r\nRPLCD")
