"""The integers and the ordered sets of the direct calls, which leadline_miqp and leadline_minlp take alike."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from leadline._arrays import indices, vector
from leadline._handle import Handle
from leadline._library import lib


def declare_discrete(
    handle: Handle,
    kind: str,
    count: int,
    integers: ArrayLike,
    priorities: ArrayLike,
    ordered_sets: tuple[Sequence[ArrayLike], Sequence[ArrayLike]],
) -> bool:
    """The sets are those of order 1 and those of order 2. Returns whether anything is discrete."""
    chosen = indices(integers, count, "the integers")
    ranks = np.rint(vector(priorities, count, "the priorities"))[chosen]
    handle.call(getattr(lib, f"{kind}_set_integers"), len(chosen), chosen, ranks)
    for order, sets in enumerate(ordered_sets, start=1):
        for members in sets:
            listed = indices(members, count, "the members of an ordered set")
            handle.call(getattr(lib, f"{kind}_add_ordered_set"), order, 0, len(listed), listed, None)
    return len(chosen) > 0 or any(map(len, ordered_sets))
