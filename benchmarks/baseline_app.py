"""The obvious Compare page, to measure ours against: an FFT a cell, `st.slider` and `st.plotly_chart`."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from plotly.subplots import make_subplots

from benchmarks.textbook import one_fft

sigma = st.slider("σ volatility", 0.1, 0.5, 0.25, 0.01)
thetas, nus = np.linspace(-1, 0.85, 41), np.linspace(0.05, 1, 41)
figure = make_subplots(2, 2, specs=[[{"type": "surface"}] * 2] * 2)
# Four panels, each at the cost of one transform a cell. That flatters the baseline: one method needs two.
for panel, (line, n, eta) in enumerate([(4, 4096, 0.25), (4, 512, 0.25), (0.5, 4096, 0.1), (0.5, 4096, 0.1)]):
    z = [[one_fft(sigma, nu, theta, np.array([90.0]), line, n, eta)[0] for theta in thetas] for nu in nus]
    figure.add_trace(go.Surface(x=thetas, y=nus, z=np.clip(z, 0, 100)), 1 + panel // 2, 1 + panel % 2)
st.plotly_chart(figure, key="surfaces")
