from collections.abc import Callable


def seeded(state: int) -> Callable[[int], int]:
    """Gives whole numbers below a bound: the same ones as seeded.ts."""

    def below(bound: int) -> int:
        nonlocal state
        state = (state * 1664525 + 1013904223) % 2**32
        return int(state / 2**32 * bound)

    return below
