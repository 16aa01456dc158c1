"""Least squares with no unknown below zero, after Lawson and Hanson."""
from collections.abc import Iterable, Mapping
from operator import mul
from typing import NamedTuple

# Shares a sum among unknowns that only ever occur together, and keeps the equations solvable.
RIDGE = 1e-6


class Row(NamedTuple):
    factors: Mapping[int, int]  # by the number of the unknown
    total: float
    weight: float


def solve(rows: Iterable[Row], count: int) -> list[float]:
    matrix, sums = _normal_equations(rows, count)
    values, free = [0.0] * count, list(range(count))
    for _ in range(3 * count):
        values, free = _descend(matrix, sums, values, free)
        gains = {i: (sums[i] - sum(map(mul, matrix[i], values))) / matrix[i][i]
                 for i in range(count) if i not in free}
        if not gains or max(gains.values()) < 1e-6:
            break
        free = sorted([*free, max(gains, key=gains.__getitem__)])
    return values


def _normal_equations(rows: Iterable[Row], count: int) -> tuple[list[list[float]], list[float]]:
    matrix = [[RIDGE * (i == j) for j in range(count)] for i in range(count)]
    sums = [0.0] * count
    for factors, total, weight in rows:
        for i, factor in factors.items():
            sums[i] += weight * factor * total
            for j, other in factors.items():
                matrix[i][j] += weight * factor * other
    return matrix, sums


def _descend(matrix: list[list[float]], sums: list[float], values: list[float],
             free: list[int]) -> tuple[list[float], list[int]]:
    """Moves towards the best values of the free unknowns, and fixes each that reaches zero."""
    while True:
        best = dict(zip(free, _cholesky([[matrix[i][j] for j in free] for i in free],
                                        [sums[i] for i in free])))
        reach = {i: values[i] / (values[i] - best[i]) for i in free if best[i] < 0}
        step = min(reach.values(), default=1.0)
        free = [i for i in free if i not in reach or reach[i] > step]
        values = [value + step * (best[i] - value) if i in free else 0.0
                  for i, value in enumerate(values)]
        if not reach:
            return values, free


def _cholesky(matrix: list[list[float]], sums: list[float]) -> list[float]:
    lower: list[list[float]] = []
    result: list[float] = []
    for i, source in enumerate(matrix):
        row: list[float] = []
        for j in range(i):
            row.append((source[j] - sum(map(mul, row, lower[j]))) / lower[j][j])
        diagonal = max(source[i] - sum(map(mul, row, row)), RIDGE) ** 0.5
        result.append((sums[i] - sum(map(mul, row, result))) / diagonal)
        lower.append([*row, diagonal])
    for i in reversed(range(len(result))):
        later = sum(lower[j][i] * result[j] for j in range(i + 1, len(result)))
        result[i] = (result[i] - later) / lower[i][i]
    return result
