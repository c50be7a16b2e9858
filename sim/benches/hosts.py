"""Runs one cocotb test on lcd.v, a 16x2 at 1 MHz, and leaves its pins in pins.vcd. Usage: hosts.py HOST TEST."""

import os
import random
import sys
from pathlib import Path
from typing import Any

import cocotb
from bus_masters import MASTERS, AxiLite, Wishbone
from cocotb.clock import Clock
from cocotb.simtime import get_sim_time
from cocotb.triggers import ClockCycles, Timer
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

STATUS, SIZE = 0x100, 0x021000
INIT_DONE, READY, FAULT = 1, 2, 4
FEW_CLOCKS = 60


async def start(dut: Any) -> Any:
    dut.rst.value = 1
    for name, level in [("lcd_db_i", 0), ("i2c_sda_i", 1), ("backlight_off", 0)]:
        if hasattr(dut, name):
            getattr(dut, name).value = level
    Clock(dut.clk, 1, "us").start()
    await ClockCycles(dut.clk, 2)
    master = MASTERS[os.environ["HOST"]](dut)
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    await ClockCycles(dut.clk, 2)
    return master


async def promptly(access: Any) -> Any:
    before = get_sim_time("us")
    result = await access
    assert get_sim_time("us") - before < FEW_CLOCKS
    return result


async def wait_for(master: Any, bit: int) -> None:
    while not await promptly(master.read(STATUS)) & bit:
        await Timer(200, "us")


@cocotb.test(timeout_time=200, timeout_unit="ms")
async def display(dut: Any) -> None:
    master = await start(dut)
    assert await master.read(STATUS) == SIZE
    held = {cell: 0x20 for cell in range(32)} | {0xA0: 0, 0xA1: 4} | {row: 0 for row in range(0xC0, 0x100)}

    def word(address: int) -> int:
        return sum(held.get(address + lane, 0) << 8 * lane for lane in range(4))

    def store(address: int, value: int, size: int) -> None:
        held.update({address + lane: value >> 8 * lane & 0xFF for lane in range(size) if address + lane in held})

    for _ in range(200):
        size = random.choice(master.sizes)
        address = random.choice([random.choice(list(held)), random.randrange(0x200)]) // size * size
        value = random.getrandbits(8 * size)
        await promptly(master.write(address, value, size))
        store(address, value, size)
        for place in [address & ~3, random.randrange(0, 0x200, 4)]:
            assert place == STATUS or await promptly(master.read(place)) == word(place), hex(place)

    if isinstance(master, Wishbone):
        for clocks in range(1, 10):
            value = random.getrandbits(32)
            acknowledged = await master.abandon(4, value, clocks)
            found = await master.read(4)
            assert found == value or (found == word(4) and not acknowledged)
            store(4, found, 4)
        assert [await master.read(address) for address in range(0, 0x100, 4)] == [word(a) for a in range(0, 0x100, 4)]
    if isinstance(master, AxiLite):
        # A read response that is kept waiting holds up no write, and does not change.
        master.bus.read_if.r_channel.clear_pause_generator()
        master.bus.read_if.r_channel.pause = True
        reading = cocotb.start_soon(master.read(0))
        await ClockCycles(dut.clk, FEW_CLOCKS)
        await promptly(master.write(0, word(0) ^ 0xFFFFFFFF))
        master.bus.read_if.r_channel.pause = False
        assert await reading == word(0)

    await master.write(0xA0, 0x0400)
    text = b"On the bus".ljust(32)
    for address in range(0, 32, 4):
        await master.write(address, int.from_bytes(text[address : address + 4], "little"))
    await wait_for(master, READY)
    assert await master.read(STATUS) == SIZE | INIT_DONE | READY


@cocotb.test(timeout_time=200, timeout_unit="ms")
async def controller(dut: Any) -> None:
    master = await start(dut)
    assert await promptly(master.read(STATUS)) == SIZE
    for address in [0x04, 0x0C, 0x10, 0x18, 0x28, 0x100, 0x1F8]:
        await promptly(master.write(address, 0x58))
        assert address in [0x04, 0x0C, STATUS] or await promptly(master.read(address)) == 0
    if isinstance(master, Wishbone):
        assert not await master.abandon(8, 0x58, 500)
    await master.write(8, 0x58)
    await master.write(0, 0x01)
    assert await promptly(master.read(STATUS)) == SIZE | INIT_DONE
    await wait_for(master, READY)
    await promptly(master.write(8, ord("O")))
    for code in b"n the bus":
        await master.write(8, code, random.choice(master.sizes))
    # Both halves of an answer are what the lines show.
    dut.lcd_db_i.value = 5
    answer = 0x55 if "polled" in Path("lcd.v").read_text()[:2000] else 0
    await wait_for(master, READY)
    assert await master.read(4) == answer
    await master.write(0, 0x80)
    assert await master.read(12) == answer
    await wait_for(master, READY)


@cocotb.test(timeout_time=200, timeout_unit="ms")
async def missing(dut: Any) -> None:
    """Nothing answers on I2C, or the busy flag stays high."""
    master = await start(dut)
    if hasattr(dut, "lcd_db_i"):
        dut.lcd_db_i.value = 15
    for _ in range(3):
        await master.write(8, 0x41)
        await master.read(12)
    await wait_for(master, FAULT)


if __name__ == "__main__":
    Path("dump.v").write_text('module dump; initial begin $dumpfile("pins.vcd"); $dumpvars(1, lcd); end endmodule\n')
    runner = get_runner("icarus")
    runner.build(sources=["lcd.v", "dump.v"], hdl_toplevel="lcd", build_args=["-s", "dump"], timescale=("1ns", "1ns"))
    # The runner would otherwise tell Icarus to record nothing.
    os.environ["SIM_CMD_SUFFIX"] = "-vcd"
    environment = {"HOST": sys.argv[1]}
    results = runner.test("hosts", "lcd", test_filter=f"{sys.argv[2]}$", test_dir=".", seed=1, extra_env=environment)
    sys.exit(get_results(results) != (1, 0))
