"""A UC1603 driver as a firmware team would write one on pyftdi. Arguments: the bus, and the wait after reset in ms."""

import sys
import time

from pyftdi.gpio import GpioMpsseController
from pyftdi.i2c import I2cController
from pyftdi.spi import SpiController

URL = "ftdi://ftdi:232h/1"
SET_UP = bytes([0xEB, 0x81, 0x99, 0xAF])
PAGES = [bytes((column * 7 + page * 29) % 256 for column in range(98)) for page in range(8)]


def address(page: int) -> bytes:
    return bytes([0xB0 | page, 0x10, 0x00])


def spi(_wait: float) -> None:
    """CD is on AD4. The board has no reset line, and nothing can be read."""
    controller = SpiController()
    controller.configure(URL)
    port = controller.get_port(cs=0, freq=6e6, mode=0)
    gpio = controller.get_gpio()
    gpio.set_direction(0x10, 0x10)

    def send(cd: int, data: bytes) -> None:
        gpio.write(cd << 4)
        port.write(data)

    send(0, bytes([0xE2]) + SET_UP)
    for page, data in enumerate(PAGES):
        send(0, address(page))
        send(1, data)
    controller.close()


def i2c(wait: float) -> None:
    """RST is on AD5."""
    controller = I2cController()
    controller.configure(URL, frequency=400e3)
    commands, ram = controller.get_port(0x38), controller.get_port(0x39)
    gpio = controller.get_gpio()
    gpio.set_direction(0x20, 0x20)
    gpio.write(0x00)
    time.sleep(0.001)
    gpio.write(0x20)
    time.sleep(wait)
    commands.write(SET_UP)
    for page, data in enumerate(PAGES):
        commands.write(address(page))
        ram.write(data)
    for page, data in enumerate(PAGES):
        commands.write(address(page))
        assert ram.read(1 + len(data))[1:] == data
    controller.close()


def gpio(_wait: float) -> None:
    """The 8080 bus: WR0, WR1 and CD on AD0..AD2, and the data on AC0..AC7."""
    wr, rd, cd = 1, 2, 4
    controller = GpioMpsseController()
    controller.configure(URL, direction=0xFF07, initial=wr | rd, frequency=1e6)

    def send(select: int, data: bytes) -> None:
        controller.set_direction(0xFF00, 0xFF00)
        controller.write([byte << 8 | select | rd | strobe for byte in data for strobe in (wr, 0, wr)])

    def receive() -> int:
        controller.write([cd | wr | rd, cd | wr])
        byte = controller.read()[0] >> 8
        controller.write(cd | wr | rd)
        return int(byte)

    send(0, SET_UP)
    for page, data in enumerate(PAGES):
        send(0, address(page))
        send(cd, data)
    for page, data in enumerate(PAGES):
        send(0, address(page))
        controller.set_direction(0xFF00, 0)
        assert bytes(receive() for _ in range(1 + len(data)))[1:] == data
    controller.close()


{"spi": spi, "i2c": i2c, "gpio": gpio}[sys.argv[1]](float(sys.argv[2]) / 1000)
