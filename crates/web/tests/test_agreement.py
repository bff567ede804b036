"""The WebAssembly build, whose words have 32 bits, prints the same JSON as the command."""

import os
import random
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor

from conftest import ROOT

# Primes on both sides of each width of word.
PRIMES = [2, 3, 5, 7, 32749, 65537, 2**31 - 1, 2**32 - 5, 2**32 + 15, 2**61 - 1, 2**64 - 59, 2**64 + 13]
PRIMES += [2**127 - 1]

CHOSEN = """
field "Q(sqrt(2), sqrt(3), i)"
field "Q(2^(1/3), sqrt(-3))" --certify
field "x^2-y" --over "y^2+5"
field "x^64+2^40*3^7"
disc "x^2 - 4294967311*18446744073709551629^2"
disc "x^2 - (2^61-1)*(2^64-59)"
disc "x^2 - 1099511627791^2*(2^107-1)"
disc "x^300-12"
disc "x^3 + 2^40000*x + 2^50001"
local "x^2 - 3^30001*(7^9000+1)" -p 3 --basis
local "x^1000+2x+4" -p 2
local "x^2+1" -p 2..60
local "x^8+4x^2+2" -p 2 --completions
factor "x^7-1" -p 2 --precision 20000
factor "x^200-x-1" -p 4294967311 --precision 3
monogenic "x^3-12"
monogenic "x^3-x^2-2x-8"
monogenic "x^4-20"
scan "x^6+ax+b" a=-6..6 b=1..12 --cross-check
scan "x^3-a" a=4294967290..4294967300
scan "x^2+ax+b" a=1..5000000000 b=1..3 --shard 2999999999/3000000000
scan "x^n+ax+b" n=3..6 a=4 b=4,12 -p 2
table "x^3-a"
table "x^4+ax+b"
table "x^3+ax+b" --proofs
table "x^3+ax+b" --of splitting
table "x^4+ax+b" --of field-index
table "x^3+ax+b" -p 4294967311
table "x^2-a" -p 18446744073709551629
table "x^6+ax+b"
derive "x^3+ax+b" -p 2 --tolerance 1/20
derive "x^2-a" -p 4294967311
check "x^2-a" -p 2 --if "a ≡ 1 (mod 4)" --then "v_field_disc = 0"
check "x^3+ax+b" --if "v(D) >= 2 and v(a) = 0" --then "v_index > 0"
check "x^3+ax+b" -p 2 --if "a odd and b ≡ 2 (mod 4)" --then "v_index > 0"
check "x^2-a" -p 4294967311 --if "v(a) = 2" --then "v_index = 0"
check "x^2-a" -p 2 --if "v(a) = 4294967297" --then "v(a) = 1"
field "x^4294967298+1"
factor "x^2+1" -p 5 --precision 4294967297
local "x^2+1" -p 4294967297
field "x^3+"
"""


def written(coefficients):
    terms = [f"({c})*x^{k}" for k, c in enumerate(coefficients)]
    return "+".join([f"x^{len(coefficients)}", *terms])


def drawn(draw):
    """One command of each kind, on seeded random input."""
    p = draw.choice(PRIMES)
    small = written([draw.randint(-40, 40) for _ in range(draw.randint(2, 6))])
    inner = written([draw.randint(-9, 9) for _ in range(draw.randint(1, 3))])
    deep = f"(({inner})^2+{p}^{draw.randint(1, 5)})^{draw.randint(1, 3)}+{p}^{draw.randint(6, 40)}*x"
    long = written([draw.getrandbits(draw.choice([31, 33, 63, 65, 3000])) * p for _ in range(4)])
    a, b = (draw.randint(-999, 999) * draw.choice([1, 8, 27, 2**12]) for _ in "ab")
    return [
        ["field", small, "--certify"],
        ["disc", written([draw.getrandbits(20) for _ in range(3)])],
        ["local", deep, "-p", str(p), "--basis", "--generators"],
        ["local", long, "-p", str(p), "--basis"],
        ["explain", deep, "-p", str(p)],
        ["factor", small, "-p", str(p), "--precision", str(draw.randint(1, 90))],
        ["ideal", small, str(draw.randint(2, 500)), f"x+{draw.randint(0, 50)}", "--basis"],
        ["sextic", str(a), str(b)],
    ]


def natively(words):
    program = os.environ.get("MONTES", ROOT / "target/release/montes")
    done = subprocess.run([program, *words], capture_output=True, encoding="utf-8")
    return done.returncode, done.stdout


IN_THE_WORKER = """async (commands) => {
    const engine = new (await import("./engine.js")).Engine();
    const results = [];
    for (const words of commands) {
        const failed = (failure) => ({ code: -1, output: failure.message });
        const { code, output } = await engine.gather({ run: { words, typeset: false } }).catch(failed);
        results.push([code, output]);
    }
    return results;
}"""


def test_the_json_and_the_exit_codes_are_those_of_the_command(page):
    draw = random.Random(1)
    commands = [shlex.split(line) for line in CHOSEN.strip().splitlines()]
    commands += [words for _ in range(45) for words in drawn(draw)]
    commands = [[*words, "--format", "json"] for words in commands]
    page.goto("")
    with ThreadPoolExecutor(1) as beside:
        expected = beside.map(natively, commands)
        found = page.evaluate(IN_THE_WORKER, commands)
    results = list(zip(commands, expected, found, strict=True))
    differing = [(words, ours[1][:300]) for words, theirs, ours in results if tuple(ours) != theirs]
    assert not differing
    # Agreement on refusals would show little.
    assert sum(code == 0 for code, _ in found) > 0.9 * len(commands)
