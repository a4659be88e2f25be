FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 \
    OPENBLAS_NUM_THREADS=1 \
    NUMBA_CACHE_DIR=/opt/kernels \
    FISHDASH_CACHE_DIR=/var/cache/fishdash \
    WEB_CONCURRENCY=2

WORKDIR /app
ARG REQUIREMENTS=requirements.txt
COPY requirements.txt requirements-cluster.txt ./
RUN pip install --no-cache-dir -r "$REQUIREMENTS"

# Numba reads its cache only from a directory that it can also write.
RUN useradd --uid 10001 --create-home fishdash \
    && install -d -o fishdash -m 700 "$NUMBA_CACHE_DIR" "$FISHDASH_CACHE_DIR"

COPY app.py gunicorn.conf.py ./
COPY assets assets
COPY docs/guide.md docs/guide.md
COPY fishdash fishdash
COPY solvers solvers

USER 10001
# Solving every preset compiles every kernel. The results themselves belong in the volume.
RUN FISHDASH_CACHE_MB=0 python -m fishdash.serving.warm_up

VOLUME /var/cache/fishdash
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8050); c.request('GET', '/health'); assert c.getresponse().status == 200"]
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "app:server"]
