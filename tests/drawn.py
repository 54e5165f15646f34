"""Reading values back off the artists of a picture."""

from functools import lru_cache

import numpy as np

from lecturekit.views.bloch import _project


@lru_cache(maxsize=2)
def _all_collections(picture):
    return [item for axes in picture.figure().axes for item in axes.collections]


def collections(picture, name):
    return [item for item in _all_collections(picture) if item.get_gid() == name]


def box_ends(collection):
    return np.array([path.vertices[1, 1] for path in collection.get_paths()])


def bars(picture):
    """The signed heights in each bar chart."""
    pairs = zip(collections(picture, "bars up"), collections(picture, "bars down"), strict=True)
    return [box_ends(up) + box_ends(down) for up, down in pairs]


def tips(picture, name="bloch"):
    """Where each arrow ends on the page."""
    return np.array([arrow.get_paths()[0].vertices[0] for arrow in collections(picture, name)])


def on_page(*bloch_vectors):
    return np.array([_project(*vector) for vector in bloch_vectors])


def mean_line(picture):
    (line,) = collections(picture, "mean")
    return line.get_segments()[0][0, 1]
