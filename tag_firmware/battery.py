"""The charge of one lithium cell, estimated from its voltage."""

LOW_PERCENT = 20

# Millivolts and percent: a typical cell under a light load, not a measured one.
_CURVE = ((3300, 0), (3600, 10), (3700, 25), (3750, 40), (3850, 60), (4000, 80), (4200, 100))
_RECOVERED_PERCENT = 30
_JITTER_PERCENT = 3
_SAMPLES = 3


class Battery:
    def __init__(self, millivolts: int) -> None:
        self._samples = [millivolts] * _SAMPLES
        self.percent = _percent(millivolts)
        self.low = False
        self.faulty = False
        self.sample(millivolts)

    def sample(self, millivolts: int) -> None:
        self._samples = self._samples[1:] + [millivolts]
        # The buzzer and the radio pull single samples down.
        median = sorted(self._samples)[_SAMPLES // 2]
        self.faulty = not 2500 <= median <= 4500
        percent = _percent(median)
        if abs(percent - self.percent) >= _JITTER_PERCENT:
            self.percent = percent
        self.low = self.percent < (_RECOVERED_PERCENT if self.low else LOW_PERCENT)


def _percent(millivolts: int) -> int:
    for (low_mv, low), (high_mv, high) in zip(_CURVE, _CURVE[1:]):
        if millivolts < high_mv:
            return max(0, low + (high - low) * (millivolts - low_mv) // (high_mv - low_mv))
    return 100
