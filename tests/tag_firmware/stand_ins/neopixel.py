class NeoPixel:
    def __init__(self, pin, count):
        self._colours = [None] * count

    def __setitem__(self, at, colour):
        self._colours[at] = colour

    def write(self):
        print("leds", *self._colours)
