"""Token buckets, each kept as one number: the time at which it will be full again."""

import math
from collections import OrderedDict
from collections.abc import Hashable

from webapi.errors import Busy

MOST_CALLERS = 20_000


class Rate:
    def __init__(self, *, per_second: int, burst: int) -> None:
        self.per_second, self.burst = per_second, burst
        self._full_at: OrderedDict[Hashable, float] = OrderedDict()

    def spend(self, caller: Hashable, now: float) -> None:
        """A refusal costs the caller nothing, so waiting as long as it says is enough."""
        full_at = max(self._full_at.get(caller, now), now) + 1 / self.per_second
        if (early_s := full_at - now - self.burst / self.per_second) > 0:
            raise Busy(math.ceil(early_s), "requests")
        self._full_at[caller] = full_at
        self._full_at.move_to_end(caller)
        if len(self._full_at) > MOST_CALLERS:
            self._full_at.popitem(last=False)
