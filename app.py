"""The entry: `streamlit run app.py`."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st

from vgdash.paths import SHELL
from vgdash.serving import server
from vgdash.serving.guard import ORIGINS
from vgdash.ui.page import apologise


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    server.keep_uploads_in_memory(st.get_option("server.maxUploadSize"))
    public = [st.get_option("browser.serverAddress"), *st.get_option("server.corsAllowedOrigins")]
    ORIGINS.allow(public, is_any=not st.get_option("server.enableCORS"))
    async with server.running():
        yield


app = st.App(SHELL, routes=server.routes(), lifespan=lifespan, on_script_error=apologise)
