"""What the pages' pictures are made with: cached prices, colours, and the builders of plots and surfaces.

Figures are Plotly's plain dictionaries: building validated objects would take longer than the pricing.
The tests validate them instead.
"""

from typing import TypedDict

# A trace, a layout, or a part of either, in Plotly's own names.
Properties = dict[str, object]


class Figure(TypedDict):
    data: list[Properties]
    layout: Properties
