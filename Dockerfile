FROM python:3.11-slim
WORKDIR /source
COPY . .
RUN pip install --no-cache-dir .
# Hugging Face Spaces runs every container as user 1000.
RUN useradd --create-home --uid 1000 explorer
USER explorer
WORKDIR /home/explorer
ENV STREAMLIT_SERVER_PORT=8501
EXPOSE 8501
HEALTHCHECK --start-period=60s CMD python -c "import os, urllib.request as web; web.build_opener(web.ProxyHandler({})).open('http://127.0.0.1:%s/_stcore/health' % os.environ['STREAMLIT_SERVER_PORT'], timeout=5)"
CMD ["vg-explorer", "--server.address", "0.0.0.0", "--server.headless", "true"]
