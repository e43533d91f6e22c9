"""The colours of blocks, the same on screen and in an export."""

import zlib

# Light tones that differ under the common colour deficiencies, and all take dark text.
_COLOURS = ("#7FB2E5", "#F2B45A", "#6CC5AE", "#E59BBF", "#D9D45F", "#A99BE0", "#8AD4F0", "#F0957A")
_NEUTRAL = "#B8C0CA"


def block_colour(block: str) -> int:
    """Return a number that a block keeps whatever else changes."""
    return zlib.crc32(block.encode())


def colour_of(number: int | None) -> str:
    return _NEUTRAL if number is None else _COLOURS[number % len(_COLOURS)]


def paler(colour: str, share: float = 0.55) -> str:
    channels = (int(colour[i : i + 2], 16) for i in (1, 3, 5))
    return "#" + "".join(f"{round(c + (255 - c) * share):02X}" for c in channels)
