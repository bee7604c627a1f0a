"""How close the lower bound comes, and how long a proof takes."""

from solver import prove
from tests.benchmarks.common import print_table, shuffled, timed_run
from tests.support import published_optimum

PROVEN = ("berlin52", "st70", "pr76", "gr96", "kroA100", "rd100", "p43", "kro124p", "ch150", "a280")
BOUNDED = ("dsj1000", "fl1577", "fnl4461", "usa13509", "pla85900")


def rows():
    for name in (*PROVEN, *BOUNDED):
        problem, route = shuffled(name, 0), timed_run(name, 0, 2)
        bound = prove(problem, route, bound_only=True)
        proof = prove(problem, route) if name in PROVEN else None
        yield (
            name,
            f"{100 * bound.lower_bound / published_optimum(name):.1f}",
            f"{bound.proof_seconds:.1f}",
            "" if proof is None else f"{proof.proof_seconds:.1f}" if proof.optimal else "not in 30",
        )


def main():
    header = ("instance", "bound, % of the optimum", "seconds", "seconds with the proof")
    print_table("Bound and proof", header, rows())
