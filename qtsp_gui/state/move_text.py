"""A single move in words, and its update with the numbers filled in."""

from solver import Problem, Settings
from solver.reporting.wording import value_text
from solver.runs.catalogue import METHODS
from solver.runs.move import Move, TileMove, Update
from solver.runs.schedule import Rates

_DIRECTIONS = (
    ("up left", "up", "up right"),
    ("left", "", "right"),
    ("down left", "down", "down right"),
)


def rule_text(settings: Settings) -> str:
    """Return the update in symbols."""
    method, formulas = METHODS[settings.method], settings.abilities.formulas
    if formulas is None:
        return method.formula
    for_travellers, for_ants = formulas
    return for_ants if method.rule.by_weight else for_travellers


def move_text(move: Move, rates: Rates, settings: Settings, problem: Problem) -> str:
    def name(city: int) -> str:
        return problem.name_of(city)[:20]

    method = METHODS[settings.method]
    if move.explored:
        how = f"Explored: drew {'by weight' if method.rule.by_weight else 'at random'} from"
    else:
        how = f"Exploited: took the {'heaviest' if method.rule.by_weight else 'best-rated'} of"
    how = f"{how} {len(move.free)} moves." if len(move.free) > 1 else "There was no other choice."
    who = "Move" if "tours" not in settings.applicable() else f"Route {move.walker}, move"
    if method.rule.by_weight:
        who = f"Ant {move.walker}, move"
    here, there = move.path[-2:].tolist()
    choice = f"{who} {len(move.path) - 1}: {name(here)} → {name(there)}. {how}"
    if (update := move.update) is None:
        return f"{choice}\n{method.not_updated}"
    formula = _formula(update, rates, method.rule.delays_reward)
    return f"{choice}\nQ({name(update.origin)}, {name(update.target)}) ← {formula}"


def step_text(step: TileMove, rates: Rates) -> str:
    here, there = step.grid.tiles(step.path).tolist()
    direction = _DIRECTIONS[1 + there[1] - here[1]][1 + there[0] - here[0]]
    how = "Explored: drew at random from" if step.explored else "Exploited: took the best-rated of"
    fall = ", off the cliff" if step.fell else ""
    choice = f"Step {step.number:,}: {direction} from {tuple(here)}{fall}. {how} {len(step.free)}."
    assert step.update
    return f"{choice}\nQ({tuple(here)}, {direction}) ← {_formula(step.update, rates)}"


def _formula(update: Update, rates: Rates, delays_reward: bool = False) -> str:
    rho, theta = (value_text(rate) for rate in (rates.rho, rates.theta))
    old, future = (_factor(value) for value in (update.old, update.future))
    outlook = f"{theta}·{future}"
    if not delays_reward:
        outlook = f"({value_text(update.reward)} + {outlook})"
    return f"(1 − {rho})·{old} + {rho}·{outlook} = {value_text(update.new)}"


def _factor(value: float) -> str:
    return f"({value_text(value)})" if value < 0 else value_text(value)
