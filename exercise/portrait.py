from io import BytesIO
from random import Random

from PIL import Image, ImageDraw

_JACKETS = ["#5b6f8a", "#7a5c61", "#8a7d62", "#4f6b6b", "#6d6280", "#55565c"]


def draw(tag: str) -> bytes:
    """A drawn stand-in for a photo, which nobody can take for a real casualty."""
    image = Image.new("RGB", (480, 480), "#d5dee1")
    pen = ImageDraw.Draw(image)
    pen.ellipse((60, 270, 420, 680), fill=Random(tag).choice(_JACKETS))
    pen.ellipse((155, 80, 325, 260), fill="#93a4aa")
    pen.text((240, 420), "EXERCISE", fill="white", anchor="mm", font_size=44)
    jpeg = BytesIO()
    image.save(jpeg, "JPEG")
    return jpeg.getvalue()
