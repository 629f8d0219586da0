"""The casualty under the demo's oximeter. The figures are invented."""

import asyncio

from exercise.radio.sensors import Oximeter

# Pulse and SpO2.
_STEADY, _FAILING = (106, 98), (138, 84)
_PULSE_STEP, _SPO2_STEP = 4, 1


class Patient:
    def __init__(self, oximeter: Oximeter) -> None:
        self._oximeter = oximeter
        self.pulse, self.spo2 = _STEADY
        self.worsening = False

    def worsen(self) -> None:
        self.worsening = True

    def recover(self) -> None:
        self.worsening = False

    async def live(self) -> None:
        while True:
            pulse, spo2 = _FAILING if self.worsening else _STEADY
            self.pulse += max(-_PULSE_STEP, min(pulse - self.pulse, _PULSE_STEP))
            self.spo2 += max(-_SPO2_STEP, min(spo2 - self.spo2, _SPO2_STEP))
            self._oximeter.measure(self.pulse, self.spo2)
            await asyncio.sleep(1)
