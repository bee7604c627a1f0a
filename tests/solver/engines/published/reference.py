"""The three methods in plain Python, word for word from docs/reference/methods.md."""

from itertools import pairwise

MASK = 2**64 - 1


class SplitMix:
    def __init__(self, seed):
        self.state = seed

    def bits(self):
        self.state = z = (self.state + 0x9E3779B97F4A7C15) & MASK
        z = ((z ^ z >> 30) * 0xBF58476D1CE4E5B9) & MASK
        z = ((z ^ z >> 27) * 0x94D049BB133111EB) & MASK
        return z ^ z >> 31

    def random(self):
        return (self.bits() >> 11) / 2**53

    def pick(self, items):
        return items[int(self.random() * len(items))]


class Reference:
    def __init__(self, d, seed, symmetric, is_open=False, start=None, end=None):
        self.d, self.size, self.symmetric = d, len(d), symmetric
        self.is_open, self.start, self.end = is_open, start, end
        self.random = SplitMix(seed)
        self.q = [[0.0] * self.size for _ in d]
        first = self.begin()
        rest = [city for city in range(self.size) if city not in (*first, end)]
        for last in range(len(rest) - 1, 0, -1):
            other = self.random.pick(range(last + 1))
            rest[last], rest[other] = rest[other], rest[last]
        self.best = [*first, *rest] + ([] if end is None else [end])

    def begin(self):
        if self.is_open and self.start is None:
            return [self.random.pick([city for city in range(self.size) if city != self.end])]
        return [self.start or 0]

    def edges(self, tour):
        return list(pairwise(tour if self.is_open else [*tour, tour[0]]))

    def length(self, tour):
        return sum(self.d[s][a] for s, a in self.edges(tour))

    def free(self, tour):
        left = [city for city in range(self.size) if city not in tour]
        return [city for city in left if city != self.end] or left

    def run(self, method, iterations, constant=None):
        lengths = []
        for n in range(1, iterations + 1):
            f = (n - 1) / (iterations - 1) if iterations > 1 else 0
            falling, rising = 0.9 - (0.9 - 0.1) * f, 0.1 + (0.9 - 0.1) * f
            rates = (constant,) * 3 if constant else (falling, falling, rising)
            tour = min(getattr(self, method.replace("-", "_"))(*rates), key=self.length)
            lengths.append(self.length(tour))
            self.best = min(self.best, tour, key=self.length)
        return lengths

    def epsilon_greedy(self, tour, epsilon):
        if self.random.random() < epsilon:
            return self.random.pick(self.free(tour))
        return max(self.free(tour), key=lambda a: self.q[tour[-1]][a])

    def update(self, s, a, rho, target):
        self.q[s][a] = (1 - rho) * self.q[s][a] + rho * target

    def q_learning(self, rho, epsilon, theta):
        tour = self.begin()
        while self.free(tour):
            s, a = tour[-1], self.epsilon_greedy(tour, epsilon)
            tour.append(a)
            if free := self.free(tour):
                self.update(s, a, rho, -self.d[s][a] + theta * max(self.q[a][b] for b in free))
        return [tour]

    def sarsa(self, rho, epsilon, theta):
        tour = self.begin()
        tour.append(self.epsilon_greedy(tour, epsilon))
        while self.free(tour):
            s, a = tour[-2:]
            c = self.epsilon_greedy(tour, epsilon)
            self.update(s, a, rho, -self.d[s][a] + theta * self.q[a][c])
            tour.append(c)
        return [tour]

    def ant_q(self, rho, epsilon, theta):
        smallest = min(value for row in self.d for value in row if value > 0)
        tours = [self.begin() for _ in range(20)]
        for _ in range(self.size - 1):
            for tour in tours:
                s = tour[-1]
                w = {
                    b: (1 - rho) * self.q[s][b] + rho / (self.d[s][b] or smallest / 2)
                    for b in self.free(tour)
                }
                a = self.draw(w) if self.random.random() < epsilon else max(w, key=w.get)
                tour.append(a)
                outlook = max((self.q[a][b] for b in self.free(tour)), default=0)
                self.update(s, a, rho, theta * outlook)
        held = [(set(self.edges(tour)), self.length(tour)) for tour in tours]
        for s in range(self.size):
            for a in range(self.size):
                reward = sum(
                    1 / length
                    for edges, length in held
                    if (s, a) in edges or (self.symmetric and (a, s) in edges)
                )
                self.update(s, a, rho, reward)
        return tours

    def draw(self, weights):
        threshold, total = self.random.random() * sum(weights.values()), 0
        for city, weight in weights.items():
            total += weight
            if total > threshold:
                return city
        raise AssertionError
