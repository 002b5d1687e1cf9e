"""Sends 882 bytes to a UC1603 at 1 MHz and closes the adapter. The argument says what it does in between."""

import sys
import threading
import time

from pyftdi.spi import SpiController

CD = 0x10

adapter = SpiController()
adapter.configure("ftdi://ftdi:232h/1")
spi = adapter.get_port(cs=0, freq=1e6, mode=0)
gpio = adapter.get_gpio()
gpio.set_direction(CD, CD)
gpio.write(CD)
spi.write([0x55, 0xAA] * 441)
if sys.argv[1] == "work":
    start = time.thread_time()
    while time.thread_time() < start + 0.1:
        pass
elif sys.argv[1] == "lock":
    threading.Event().wait(0.1)
elif sys.argv[1] == "read":
    gpio.read(with_output=True)
adapter.close()
