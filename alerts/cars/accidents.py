"""Which of a car's messages are about one accident, and what they say together.

They come twice, late and out of order. Where it is in doubt, a message is a new accident: one
alert too many costs a call-back, and one too few a life.
"""

from datetime import timedelta

from alerts.cars.msd import EPOCH, Msd
from alerts.cars.numbering import TRUSTED_M, whereabouts
from maps.geometry import distance_m

# Some cars stamp each message anew, and do not repeat the time of the accident.
UPDATES_WITHIN = timedelta(minutes=5)
CANCELS_WITHIN = timedelta(hours=1)
FARTHEST_M = 1000
MOST_KEPT_PAIRS = 32


def follows(later: Msd, earlier: Msd) -> bool:
    """The message id has one byte, so 0 follows 255."""
    return 0 < (later.message_id - earlier.message_id) % 256 < 128


def is_same(said: Msd, msd: Msd, *, age: timedelta, is_live: bool) -> bool:
    """`said` is what an alert holds that came in `age` ago."""
    gap, none = msd.time - said.time, timedelta()
    if said.test != msd.test:
        return False
    has_clock = msd.time != EPOCH
    if has_clock and not gap and (msd.cancel or whereabouts(said) == whereabouts(msd)):
        return True
    if msd.cancel:
        return none <= gap <= CANCELS_WITHIN and age <= CANCELS_WITHIN
    # A clock that has stopped gives the next accident the same time.
    if age > (CANCELS_WITHIN if has_clock else UPDATES_WITHIN) or abs(gap) > UPDATES_WITHIN:
        return False
    if _are_far_apart(said, msd):
        return False
    if gap > none:
        return is_live and follows(msd, said)
    return not gap or said.cancel or follows(said, msd)


def is_news(said: Msd, msd: Msd) -> bool:
    """A cancellation may have the message id of what it cancels."""
    if said.cancel:
        return follows(msd, said)
    return not follows(said, msd) and merged(said, msd) != said


def merged(said: Msd, msd: Msd) -> Msd:
    """The later message, with whatever only the earlier one knew."""
    if msd.cancel:
        return said.model_copy(update={"cancel": True, "message_id": msd.message_id})
    renewed = {pair.oid for pair in msd.optional}
    others = [pair for pair in said.optional if pair.oid not in renewed]
    kept: dict[str, object] = {
        "optional": others[-MOST_KEPT_PAIRS:] + msd.optional,
        "callback_number": msd.callback_number or said.callback_number,
        "passengers": said.passengers if msd.passengers is None else msd.passengers,
    }
    before, now = whereabouts(said), whereabouts(msd)
    if before and (now is None or now.radius_m > before.radius_m):
        kept |= {name: getattr(said, name) for name in ("lat", "lon", "position_trusted", "recent")}
    return msd.model_copy(update=kept)


def _are_far_apart(a: Msd, b: Msd) -> bool:
    first, second = whereabouts(a), whereabouts(b)
    if first is None or second is None or max(first.radius_m, second.radius_m) > TRUSTED_M:
        return False
    return distance_m(first.centre, second.centre) > FARTHEST_M
