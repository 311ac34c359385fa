"""Arrays in, Plotly figures out. Nothing here imports Streamlit.

Figures are Plotly's plain dictionaries: building validated objects would take longer than the pricing.
The tests validate them instead.
"""

from typing import Any

Figure = dict[str, Any]
