"""Reading values back off a picture's shapes, as a reader would: by measuring against its axes."""

import numpy as np

from lecturekit.views.bloch import project
from lecturekit.views.shapes import Circle, Text, text_width


def named(picture, name):
    return [shape for part in picture.parts for shape in part.shapes if shape.name == name]


def written(picture, text):
    shapes = [shape for part in picture.parts for shape in part.shapes]
    return [shape for shape in shapes if isinstance(shape, Text) and shape.text == text]


def texts(picture, name):
    return [shape.text for shape in named(picture, name)]


def dots(picture, name):
    return [shape.centre for shape in named(picture, name)]


def lines(picture, name):
    return [shape.points for shape in named(picture, name)]


def boxes(picture, name):
    """Each rectangle's (left, top, right, bottom), on a page where y grows downwards."""
    return [(a.real, a.imag, c.real, c.imag) for a, _, c, _ in lines(picture, name)]


def middle(text):
    return text.at + (0.5 - text.align) * text_width(text.text, text.size)


class Chart:
    """Turns places on a bar chart into outcomes and values."""

    def __init__(self, part):
        self.parts = [part]
        levels = {
            float(shape.name.split()[1]): shape.points
            for shape in part.shapes
            if shape.name.startswith("level ")
        }
        (self.left, self.right), self.count = levels[0], part.scale.kind[1]
        self.levels = sorted(levels)
        self.unit = (self.left - levels[max(levels)][0]).imag / max(levels)

    def outcome(self, at):
        return round((at - self.left).real / (self.right - self.left).real * self.count - 0.5, 6)

    def value(self, at):
        return round((self.left - at).imag / self.unit, 10)

    def heights(self, name="bar"):
        heights = np.zeros(self.count)
        for corners in lines(self, name):
            ends = [self.value(corner) for corner in corners]
            heights[round(self.outcome(np.mean(corners)))] = max(ends, key=abs)
        return heights

    def labelled(self, text):
        """The outcomes over or under which this value or name is written."""
        return [self.outcome(each.at) for each in named(self, "value") if each.text == text]


def charts(picture):
    return [Chart(part) for part in picture.parts if part.scale]


def bars(picture, name="bar"):
    """The signed heights in each bar chart. With "before", those of the outlines."""
    found = [chart for chart in charts(picture) if not named(chart, "term")]
    return [chart.heights(name) for chart in found]


def running_totals(picture):
    """Where each step of a staircase ends."""
    (chart,) = (chart for chart in charts(picture) if named(chart, "term"))
    return [chart.value(corners[0]) for corners in lines(chart, "term")]


def mean_line(picture):
    (mean,) = (each.value(ends[0]) for each in charts(picture) for ends in lines(each, "mean"))
    return mean


def tips(picture, name="bloch"):
    """Where each arrow ends, as x + iy in radii of its circle, with y upwards."""
    found = []
    for shape in (shape for part in picture.parts for shape in part.shapes):
        if isinstance(shape, Circle) and shape.fill == "wash":
            circle = shape
        elif shape.name == name:
            found.append((shape.points[0] - circle.centre).conjugate() / circle.radius)
    return np.array(found)


def on_page(*bloch_vectors):
    return np.array([project(*vector).conjugate() for vector in bloch_vectors])
