"""Chromium's fake camera reads each frame of its file anew, so rewriting it changes the view."""

from io import BytesIO

import pypdfium2
import zxingcpp
from PIL import Image, ImageOps

WIDTH, HEIGHT = 640, 480
HEADER = f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F15:1 Ip A1:1 C420jpeg\nFRAME\n".encode()


class Camera:
    def __init__(self, path):
        self.path = path
        path.touch()
        self.cover()

    def show(self, image):
        frame = ImageOps.pad(image.convert("L"), (WIDTH, HEIGHT), color=200)
        with self.path.open("r+b") as file:
            file.write(HEADER + frame.tobytes() + bytes([128]) * (WIDTH * HEIGHT // 2))

    def cover(self):
        self.show(Image.new("L", (WIDTH, HEIGHT)))


def barcode(text, format="QRCode"):
    code = zxingcpp.create_barcode(text, getattr(zxingcpp.BarcodeFormat, format))
    return ImageOps.expand(Image.fromarray(code.to_image(scale=4)), 80, fill=255)


def cut_out(pdf):
    """The tags of a printed sheet, by ID: each the part around its large code."""
    tags = {}
    for page in pypdfium2.PdfDocument(pdf):
        sheet = page.render(scale=2.5).to_pil()
        codes = zxingcpp.read_barcodes(sheet)
        for code in sorted(codes, key=lambda c: c.position.top_right.x - c.position.top_left.x):
            first, last = code.position.top_left, code.position.bottom_right
            tags[code.text] = sheet.crop((first.x - 120, first.y - 80, last.x + 120, last.y + 80))
    return dict(sorted(tags.items()))


def read_screen(locator):
    """What a camera would read off a QR code on a page."""
    [code] = zxingcpp.read_barcodes(Image.open(BytesIO(locator.screenshot())))
    return code.text


def photo(image=None, **options):
    """A file as a camera app hands it to the page."""
    content = BytesIO()
    (image or Image.effect_noise((320, 240), 60)).convert("RGB").save(content, "JPEG", **options)
    return {"name": "photo.jpg", "mimeType": "image/jpeg", "buffer": content.getvalue()}
