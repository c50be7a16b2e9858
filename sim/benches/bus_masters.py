"""Other people's bus masters behind one face, with random pauses."""

import itertools
import random
from typing import Any

from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_bus.drivers.avalon import AvalonMaster
from cocotbext.apb import ApbBus, ApbMaster
from cocotbext.axi import AxiLiteBus, AxiLiteMaster
from cocotbext.wishbone.driver import WBOp, WishboneMaster


class Master:
    """Addresses are in bytes and aligned to `size`."""

    # The sizes of write that the master can make.
    sizes = (1, 2, 4)

    def __init__(self, dut: Any) -> None:
        self.dut = dut

    async def pause(self) -> None:
        await ClockCycles(self.dut.clk, random.randrange(3))


def lanes(address: int, value: int, size: int) -> tuple[int, int]:
    """The word, with noise in the other bytes, and its byte enables."""
    shift, ones = 8 * (address % 4), (1 << 8 * size) - 1
    return random.getrandbits(32) & ~(ones << shift) | value << shift, (1 << size) - 1 << address % 4


class AxiLite(Master):
    def __init__(self, dut: Any) -> None:
        super().__init__(dut)
        self.bus = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axi"), dut.clk, dut.rst)
        write, read = self.bus.write_if, self.bus.read_if
        for channel in [write.aw_channel, write.w_channel, write.b_channel, read.ar_channel, read.r_channel]:
            channel.set_pause_generator(random.random() < 0.6 for _ in itertools.count())

    async def write(self, address: int, value: int, size: int = 4) -> None:
        assert (await self.bus.write(address, value.to_bytes(size, "little"))).resp == 0

    async def read(self, address: int) -> int:
        return await self.bus.read_dword(address)


class Wishbone(Master):
    def __init__(self, dut: Any) -> None:
        super().__init__(dut)
        names = {name: name for name in ["cyc", "stb", "we", "adr", "ack"]} | {"datwr": "dat_i", "datrd": "dat_o"}
        self.bus = WishboneMaster(dut, "wb", dut.clk, signals_dict=names)

    async def write(self, address: int, value: int, size: int = 4) -> None:
        word, strobes = lanes(address, value, size)
        await self.bus.send_cycle([WBOp(address, word, idle=random.randrange(3), sel=strobes)])

    async def read(self, address: int) -> int:
        return int((await self.bus.send_cycle([WBOp(address, idle=random.randrange(3))]))[0].datrd)

    async def abandon(self, address: int, value: int, clocks: int) -> bool:
        """Starts a write and gives it up after `clocks`. Returns whether it got its ACK first."""
        dut = self.dut
        await RisingEdge(dut.clk)
        dut.wb_adr.value, dut.wb_dat_i.value, dut.wb_sel.value = address, value, 15
        dut.wb_cyc.value = dut.wb_stb.value = dut.wb_we.value = 1
        for _ in range(clocks):
            await RisingEdge(dut.clk)
            if acknowledged := bool(dut.wb_ack.value):
                break
        dut.wb_cyc.value = dut.wb_stb.value = 0
        dut.wb_adr.value, dut.wb_dat_i.value = random.getrandbits(9), random.getrandbits(32)
        await RisingEdge(dut.clk)
        assert not dut.wb_ack.value
        return acknowledged


class Apb(Master):
    def __init__(self, dut: Any) -> None:
        super().__init__(dut)
        self.bus = ApbMaster(ApbBus.from_entity(dut), dut.clk, timeout_max=100_000)

    async def write(self, address: int, value: int, size: int = 4) -> None:
        await self.pause()
        word, strobes = lanes(address, value, size)
        await self.bus.write(address & ~3, word, strb=strobes)

    async def read(self, address: int) -> int:
        await self.pause()
        return int.from_bytes(await self.bus.read(address), "little")


class Avalon(Master):
    sizes = (4,)

    def __init__(self, dut: Any) -> None:
        super().__init__(dut)
        self.bus = AvalonMaster(dut, "avs", dut.clk)

    async def write(self, address: int, value: int, size: int = 4) -> None:
        await RisingEdge(self.dut.clk)
        await self.pause()
        await self.bus.write(address // 4, value)

    async def read(self, address: int) -> int:
        return int(await self.bus.read(address // 4))


MASTERS = {"axi-lite": AxiLite, "wishbone": Wishbone, "apb": Apb, "avalon": Avalon}
