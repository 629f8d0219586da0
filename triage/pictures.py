"""From an uploaded file to an upright JPEG and its thumbnail, with no metadata."""

from contextlib import suppress
from io import BytesIO
from typing import IO, NamedTuple

from PIL import Image, ImageOps
from PIL.JpegImagePlugin import JpegImageFile

MAX_BYTES = 25 * 1024 * 1024
MAX_PIXELS = 64_000_000
FORMATS = ("JPEG", "PNG", "WEBP")
PICTURE_EDGE = 2048
THUMBNAIL_EDGE = 320


class UnusablePicture(ValueError):
    pass


class Pictures(NamedTuple):
    picture: bytes
    thumbnail: bytes


def prepare(file: IO[bytes]) -> Pictures:
    try:
        with Image.open(file, formats=FORMATS) as original:
            if original.width * original.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            original.thumbnail((PICTURE_EDGE, PICTURE_EDGE))
            upright = ImageOps.exif_transpose(original).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise UnusablePicture(f"it has more than {MAX_PIXELS // 10**6} megapixels") from error
    except Exception as error:  # Pillow's decoders raise many kinds on damaged input.
        raise UnusablePicture("it is not a whole JPEG, PNG or WebP picture") from error
    # Only pixels go onto the new canvas. Position, comments and the rest stay behind.
    canvas = Image.new("RGB", upright.size, "white")
    canvas.paste(upright, mask=upright)
    picture = _jpeg(canvas)
    canvas.thumbnail((THUMBNAIL_EDGE, THUMBNAIL_EDGE))
    return Pictures(picture, _jpeg(canvas))


def adopt(picture: bytes, thumbnail: bytes) -> Pictures:
    """What another server has prepared. It is kept byte for byte, if it is as we would make it."""
    if _is_plain(picture, PICTURE_EDGE) and _is_plain(thumbnail, THUMBNAIL_EDGE):
        return Pictures(picture, thumbnail)
    return prepare(BytesIO(picture))


def _is_plain(content: bytes, edge: int) -> bool:
    """A whole JPEG that is small enough, and has no segment but JFIF's own."""
    with suppress(Exception), JpegImageFile(BytesIO(content)) as image:
        if max(image.size) <= edge and [name for name, _ in image.applist] == ["APP0"]:
            image.load()
            return content.endswith(b"\xff\xd9")
    return False


def _jpeg(image: Image.Image) -> bytes:
    buffer = BytesIO()
    image.save(buffer, "JPEG", quality=85)
    return buffer.getvalue()
