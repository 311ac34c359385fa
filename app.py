"""The entry: `streamlit run app.py`."""

import streamlit as st

from vgdash import server

app = st.App(server.SHELL, routes=server.routes(), lifespan=server.lifespan, on_script_error=server.apologise)
