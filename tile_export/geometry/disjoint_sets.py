"""Disjoint sets."""

import numpy as np

from .plane import Ints, scalars


class DisjointSets:
    def __init__(self, count: int) -> None:
        self._parent = scalars(np.arange(count))

    def find(self, member: int) -> int:
        parent = self._parent
        while (above := parent[member]) != member:
            parent[member] = member = parent[above]
        return member

    def join(self, member: int, other: int) -> bool:
        """Put a member's group into the other's. False if they were one already."""
        member, other = self.find(member), self.find(other)
        self._parent[member] = other
        return member != other

    def labels(self) -> Ints:
        return np.array([self.find(member) for member in range(len(self._parent))], dtype=np.intp)
