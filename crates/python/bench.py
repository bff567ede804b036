"""Races montes.disc against cypari2 in a loop over small trinomials, each from the same string."""

import time
from collections.abc import Callable

import cypari2

import montes


def best(work: Callable[[], list[int]]) -> tuple[float, list[int]]:
    runs = []
    for _ in range(7):
        start = time.perf_counter()
        answers = work()
        runs.append((time.perf_counter() - start, answers))
    return min(runs)


def main() -> None:
    pari = cypari2.Pari()
    every = [f"x^{n}+{a}*x+{b}" for n in range(3, 7) for a in range(1, 41) for b in range(1, 41)]
    texts = [f for f in every if pari(f).polisirreducible()]
    theirs, expected = best(lambda: [int(pari(f).nfdisc()) for f in texts])
    ours, found = best(lambda: [montes.disc(f).field_disc for f in texts])
    if found != expected:
        raise SystemExit("the discriminants differ")
    print("montes.disc in a Python loop, against cypari2")
    label = f"{len(texts)} × trinomial"
    print(f"  {label:<32} {1e3 * theirs:>11.1f} {1e3 * ours:>11.1f} {theirs / ours:>8.2f}")


if __name__ == "__main__":
    main()
