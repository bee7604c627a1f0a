"""Turns gradients into steps by SOAP (Vyas and others, ICLR 2025).

SOAP is Adam, run in the axes along which a layer's gradients vary independently. Our inputs are
strongly correlated, and in the same time plain Adam leaves routes clearly longer.
"""

import numpy as np

from solver.base.arrays import Floats2D, Singles2D

_MOMENTUM, _MEMORY = 0.9, 0.99
_STEPS_BETWEEN_AXES = 10


class Soap:
    """One of these serves one layer."""

    def __init__(self, rows: int, columns: int) -> None:
        self._steps = 0
        self._mean: Floats2D = np.zeros((rows, columns))
        self._square: Floats2D = np.zeros((rows, columns))
        self._row_covariance = np.zeros((rows, rows))
        self._column_covariance = np.zeros((columns, columns))
        self._row_axes, self._column_axes = np.eye(rows), np.eye(columns)

    def direction(self, gradient: Singles2D) -> Floats2D:
        """Return the change of the weights for a learning rate of 1."""
        self._steps += 1
        self._row_covariance = _MEMORY * self._row_covariance + gradient @ gradient.T
        self._column_covariance = _MEMORY * self._column_covariance + gradient.T @ gradient
        if self._steps < _STEPS_BETWEEN_AXES or self._steps % _STEPS_BETWEEN_AXES == 0:
            self._renew_axes()
        left, right = self._row_axes, self._column_axes
        self._mean = _MOMENTUM * self._mean + (1 - _MOMENTUM) * gradient
        self._square = _MEMORY * self._square + (1 - _MEMORY) * (left.T @ gradient @ right) ** 2
        mean = left.T @ self._mean @ right / (1 - _MOMENTUM**self._steps)
        spread = np.sqrt(self._square / (1 - _MEMORY**self._steps))
        return left @ (mean / (spread + 1e-6 * spread.max() + 1e-12)) @ right.T

    def _renew_axes(self) -> None:
        """Find the axes afresh, and carry the mean squares over to them."""
        left = np.linalg.eigh(self._row_covariance).eigenvectors
        right = np.linalg.eigh(self._column_covariance).eigenvectors
        self._square = (left.T @ self._row_axes) ** 2 @ self._square
        self._square = self._square @ (self._column_axes.T @ right) ** 2
        self._row_axes, self._column_axes = left, right
