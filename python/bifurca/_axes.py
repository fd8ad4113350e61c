"""A panel of a figure, drawn on a matplotlib axis."""

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DASHES = {"Solid": "-", "Dashed": "--", "Dotted": ":", "DashDot": "-.", "LongDash": (0, (7, 2.5))}
# A longer legend would hide the data, and stands beside the axis.
MOST_WITHIN = 5
# Each marker, with its size in points.
SHAPES = {
    "Speck": (".", 0.6),
    "Dot": ("o", 2.5),
    "Circle": ("o", 5),
    "Square": ("s", 5),
    "Diamond": ("D", 5),
    "Triangle": ("^", 6),
    "InvertedTriangle": ("v", 6),
    "Pentagon": ("p", 6),
    "Star": ("*", 8),
    "Cross": ("X", 6),
    "Plus": ("P", 6),
    "Hexagram": ((6, 1, 0), 7),
    "Hexagon": ("h", 6),
}


def draw(ax: "Axes", panel: dict[str, Any]) -> None:
    named = set(ax.get_legend_handles_labels()[1])
    low, high = np.array([panel["x"]["limits"], panel["y"]["limits"]]).T
    for layer in panel["layers"]:
        label = None if layer.get("name") in named else layer.get("name")
        named.add(layer.get("name"))
        x, y = np.array(layer.get("points", []), dtype=float).reshape(-1, 2).T
        match layer["kind"]:
            case "line":
                ax.plot(
                    x,
                    y,
                    color=layer["colour"],
                    linewidth=layer["width"],
                    linestyle=DASHES[layer["dash"]],
                    label=label,
                )
            case "marks":
                marker, size = SHAPES[layer["shape"]]
                face = layer["colour"] if layer["filled"] else "white"
                ax.plot(
                    x, y, linestyle="", marker=marker, ms=size, color=layer["colour"], mfc=face, label=label
                )
            case "area":
                for k, polygon in enumerate(layer["polygons"]):
                    corners = np.clip(np.array(polygon, dtype=float).reshape(-1, 2), low, high)
                    ax.fill(*corners.T, color=layer["colour"], linewidth=0, label=None if k else label)
            case "guide":
                (ax.axvline if layer["vertical"] else ax.axhline)(layer["value"], color="0.7", linewidth=0.5)
            case "note":
                across, up = (round(2 * own) for own in layer["anchor"])
                ax.annotate(
                    layer["text"],
                    layer["at"],
                    (3 - 3 * across, 3 - 3 * up),
                    textcoords="offset points",
                    ha=("left", "center", "right")[across],
                    va=("bottom", "center", "top")[up],
                    fontsize="small",
                )
    for name in "xy":
        axis = panel[name]
        if axis["log"] and axis["limits"][0] > 0:
            ax.set(**{f"{name}scale": "log"})
        elif axis["log"]:
            # A logarithmic axis that also shows zero, below a linear stretch.
            least = 10 ** np.ceil(np.log10(-2 * axis["limits"][0] or 1e-12 * axis["limits"][1]))
            getattr(ax, f"set_{name}scale")("symlog", linthresh=least)
        ax.set(**{f"{name}label": axis["label"], f"{name}lim": axis["limits"]})
        if axis["names"]:
            getattr(ax, f"set_{name}ticks")(range(len(axis["names"])), axis["names"])
    if panel["bare"]:
        ax.set_axis_off()
    entries = len(ax.get_legend_handles_labels()[1])
    if entries > MOST_WITHIN:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small", frameon=False)
    elif entries:
        ax.legend(loc="best", fontsize="small")
