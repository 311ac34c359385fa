"""Where a 3D chart's points belong on the screen, by the textbook's perspective, and the pixels found there."""

import io

import numpy as np
from driver import PLOT
from PIL import Image

FIELD_OF_VIEW = np.radians(18)


def vector(parts):
    return np.array([parts[axis] for axis in "xyz"])


def on_screen(page, point, scene="scene"):
    """The window's pixel for a point in the data's own units, or for each of a table's rows."""
    layout, box = page.evaluate(f"[{PLOT}.layout.{scene}, {PLOT}.getBoundingClientRect().toJSON()]")
    low, high = np.transpose([layout[f"{axis}axis"]["range"] for axis in "xyz"])
    eye, centre = vector(layout["camera"]["eye"]), vector(layout["camera"]["center"])
    forward = (centre - eye) / np.linalg.norm(centre - eye)
    right = np.cross(forward, [0, 0, 1]) / np.hypot(*forward[:2])
    point = np.array(point, float)
    if layout["yaxis"].get("type") == "log":
        point[..., 1] = np.log10(point[..., 1])
    seen = ((point - low) / (high - low) - 0.5) * vector(layout["aspectratio"]) - eye
    across, up = np.array([right, np.cross(right, forward)]) @ seen.T / (seen @ forward) / np.tan(FIELD_OF_VIEW / 2)
    half = np.ptp(layout["domain"]["y"]) * box["height"] / 2
    x, y = box["x"] + np.mean(layout["domain"]["x"]) * box["width"], box["bottom"]
    return x + half * across, y - np.mean(layout["domain"]["y"]) * box["height"] - half * up


def screenshot(page):
    return np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), int)


def colour_at(image, place):
    """The median of the pixels around a place, which a thin line across it does not change."""
    x, y = map(int, place)
    return np.median(image[y - 2 : y + 3, x - 2 : x + 3], axis=(0, 1))


def coloured_pixels(image):
    """Those with a hue, which even the palest colour of an error has."""
    return np.count_nonzero(np.ptp(image, axis=-1) > 15)


def warm_pixels(image):
    return np.count_nonzero(image[..., 0] > image[..., 2] + 50)
