"""Starts and ends one scan, for `larrey doctor`. Prints why it could not, or else nothing."""

import asyncio

from bleak import BleakScanner

from tags.gateway.listener import why_deaf


async def _scan() -> None:
    async with BleakScanner():
        pass


if __name__ == "__main__":
    try:
        asyncio.run(_scan())
    except Exception as error:  # Each system's back end has errors of its own.
        print(why_deaf(error))
