"""A single move in words, and its update with the numbers filled in."""

from solver import Problem, Settings
from solver.reporting.wording import value_text
from solver.runs.catalogue import METHODS
from solver.runs.move import Move
from solver.runs.schedule import Rates


def move_text(move: Move, rates: Rates, settings: Settings, problem: Problem) -> str:
    def name(city: int) -> str:
        return problem.name_of(city)[:20]

    method = METHODS[settings.method]
    ants = "ants" in settings.applicable()
    if move.explored:
        how = f"Explored: drew {'by weight' if method.rule.by_weight else 'at random'} from"
    else:
        how = f"Exploited: took the {'heaviest' if method.rule.by_weight else 'best-rated'} of"
    who = "Ant 1, move" if ants else "Move"
    here, there = move.path[-2:].tolist()
    choice = (
        f"{who} {len(move.path) - 1}: {name(here)} → {name(there)}. {how} {len(move.free)} free."
    )
    if (update := move.update) is None:
        return f"{choice}\n{method.not_updated}"
    rho, theta = (value_text(rate) for rate in (rates.rho, rates.theta))
    old, future = (_factor(value) for value in (update.old, update.future))
    outlook = f"{theta}·{future}"
    if not method.rule.delays_reward:
        outlook = f"({value_text(update.reward)} + {outlook})"
    formula = f"(1 − {rho})·{old} + {rho}·{outlook} = {value_text(update.new)}"
    return f"{choice}\nQ({name(update.origin)}, {name(update.target)}) ← {formula}"


def _factor(value: float) -> str:
    return f"({value_text(value)})" if value < 0 else value_text(value)
