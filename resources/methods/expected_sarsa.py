"""An example of a plug-in. Try it with

qtsp solve FILE --plugin expected_sarsa.py --method expected-sarsa
"""

import solver


class ExpectedSarsa(solver.Learner):
    """Rates each move by its length and by what the next move is worth on average."""

    def choose(self, state, moves):
        if self.rng.random() < self.epsilon:
            return moves[self.rng.integers(len(moves))]
        return moves[self.q[state, moves].argmax()]

    def reward(self, state, move, cost):
        return -cost

    def update(self, step):
        future = 0.0
        if len(step.next_moves):
            # The next move is a random one with the chance ε, and otherwise the best.
            values = self.q[step.next_state, step.next_moves]
            future = self.epsilon * values.mean() + (1 - self.epsilon) * values.max()
        error = step.reward + self.theta * future - self.q[step.state, step.move]
        self.q[step.state, step.move] += self.rho * error


solver.register_method("expected-sarsa", ExpectedSarsa, label="Expected SARSA")
