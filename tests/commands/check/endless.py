"""Firmware that never ends: it lights one more dot of a UC1603 every 50 ms, or stops drawing after the second."""

import itertools
import os
import signal
import sys
import time

from pyftdi.spi import SpiController

CD = 0x10

print(os.getpid(), flush=True)
adapter = SpiController()
adapter.configure("ftdi://ftdi:232h/1")
spi = adapter.get_port(cs=0, freq=1e6, mode=0)
gpio = adapter.get_gpio()
gpio.set_direction(CD, CD)
gpio.write(0)
spi.write([0xAF, 0xFF])  # display on, and a code that is no command
gpio.write(CD)
for count in itertools.count(1):
    spi.write([0x01])
    if count == 2 and sys.argv[1] == "pause":
        signal.pause()
    time.sleep(0.05)
