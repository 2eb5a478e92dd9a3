"""A map from the upper half plane onto a polygon that keeps angles. Points are complex.

This is Kühnau's and Marshall's geodesic algorithm: the border is unzipped onto the real axis, a
point at a time.
"""

import numpy as np

from .plane import Floats, Points


def _upper_root(squares: Points) -> Points:
    return np.asarray(1j * np.sqrt(-squares))


class Conformal:
    def __init__(self, border: Points) -> None:
        """The border runs anticlockwise, in short steps, and does not repeat its first point."""
        self._first = border[:2]
        ahead = 1j * np.sqrt((border[2:] - border[1]) / (border[2:] - border[0]))
        # The points that are on the axis already. The first starts at infinity.
        behind = np.r_[np.inf, np.zeros(len(border) - 1)]
        self._steps = []
        for done in range(2, len(border)):
            tip, ahead = complex(ahead[0]), ahead[1:]
            # A Möbius map stands the arc to the tip upright, and a square root lays it flat.
            lean, height = tip.real / abs(tip) ** 2, abs(tip) ** 2 / tip.imag
            self._steps.append((lean, height))
            ahead = _upper_root((ahead / (1 - lean * ahead) / height) ** 2 + 1)
            upright = 1 / (1 / behind[: done - 1] - lean) / height
            behind[: done - 1], behind[done - 1] = np.copysign(np.hypot(upright, 1), upright), -1
        self._lean = 1 / behind[0]
        #: Where each point of the border lies on the real axis.
        self.places: Floats = np.r_[-np.inf, -((behind[1:] / (1 - self._lean * behind[1:])) ** 2)]

    def __call__(self, points: Points) -> Points:
        points = 1j * np.sqrt(points)
        points = points / (1 + self._lean * points)
        for lean, height in reversed(self._steps):
            upright = height * _upper_root(points**2 - 1)
            points = upright / (1 + lean * upright)
        ratio = -(points**2)
        return np.asarray((ratio * self._first[0] - self._first[1]) / (ratio - 1))
