"""An example of a plug-in with tables of its own. Try it with

qtsp solve FILE --plugin double_q_learning.py --method double-q-learning
"""

import solver


class DoubleQLearning(solver.Learner):
    """Keeps two tables. One picks the best next move, and the other says what it is worth."""

    def start(self):
        self.tables = [self.q.copy(), self.q.copy()]

    def update(self, step):
        learning, judging = self.tables if self.rng.random() < 0.5 else self.tables[::-1]
        future = 0.0
        if len(step.next_moves):
            best = step.next_moves[learning[step.next_state, step.next_moves].argmax()]
            future = judging[step.next_state, best]
        entry = step.state, step.move
        learning[entry] += self.rho * (step.reward + self.theta * future - learning[entry])
        # Moves are chosen by self.q, so it holds the mean of the two tables.
        self.q[entry] = (learning[entry] + judging[entry]) / 2


solver.register_method("double-q-learning", DoubleQLearning, label="Double Q-learning")
