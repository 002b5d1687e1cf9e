"""Draws with luma's drivers as they are. Arguments: the driver, the bus, and where to save the picture that it drew."""

import importlib
import sys
import time
from typing import Any


class NoBacklight:
    """luma.lcd wants a Raspberry Pi's pins for the backlight, which is no part of the chip."""

    OUT, LOW, HIGH = 0, 0, 1

    def setup(self, pin: int, mode: int) -> None:
        pass

    def output(self, pin: int, level: int) -> None:
        pass


def open_bus(driver: str, bus: str) -> Any:
    serial = importlib.import_module("luma.core.interface.serial")
    if bus == "i2c":
        return serial.ftdi_i2c(address=0x3F if driver == "st7567" else 0x3C)
    return serial.ftdi_spi(bus_speed_hz=2_000_000, reset_hold_time=0.001, reset_release_time=0.01)


def open_display(driver: str, bus: str) -> Any:
    if driver in ("st7567", "uc1701x"):
        return getattr(importlib.import_module("luma.lcd.device"), driver)(open_bus(driver, bus), gpio=NoBacklight())
    name, _, height = driver.partition(":")
    return getattr(importlib.import_module("luma.oled.device"), name)(open_bus(name, bus), height=int(height or 64))


def main(driver: str, bus: str, path: str) -> None:
    display = open_display(driver, bus)
    display.persist = True
    picture = importlib.import_module("PIL.Image").new("1", display.size)
    pen = importlib.import_module("PIL.ImageDraw").Draw(picture)
    pen.rectangle(display.bounding_box, outline=1)
    pen.line((0, 0, 40, display.height - 1), fill=1)
    pen.text((45, 3), "This way up", fill=1)
    display.display(picture)
    time.sleep(0.1)  # luma closes the adapter as the program ends, which drops the bytes that still wait in it
    # In a PBM, a dot that is on is black.
    importlib.import_module("PIL.ImageOps").invert(picture.convert("L")).convert("1").save(path)


main(*sys.argv[1:])
