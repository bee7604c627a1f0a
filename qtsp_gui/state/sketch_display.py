"""What is on display while the user draws a route."""

from qtsp_gui.drawing.scene import Layers
from qtsp_gui.model.route_sketch import RouteSketch
from qtsp_gui.state.display import Display
from solver.reporting.wording import count_text, distance_text


class SketchDisplay(Display):
    """The sketch is alone on the canvas, so that no earlier route gives the answer away."""

    sketch: RouteSketch

    def layers(self) -> Layers:
        return Layers(sketch=self.sketch.route)

    def hint(self) -> str:
        return "Click the next city · right-click or Backspace takes a step back · Esc cancels"

    def result(self) -> str:
        sketch, problem = self.sketch, self._problem
        left = count_text(problem.size - len(sketch.cities), *self.nouns)
        advice = "Click the city to start from."
        if sketch.cities:
            advice = f"Click the city to go to from {problem.mention(sketch.cities[-1])}."
        length = distance_text(sketch.length, problem)
        return f"Your route so far: {length} · {left} to go\n{sketch.refusal or advice}"
