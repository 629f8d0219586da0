# From the repository's root: docker build --file deploy/docker/Dockerfile --tag larrey .

FROM python:3.11-bookworm AS build
WORKDIR /source
COPY . .
# The lock gives the versions, but would install the project as editable.
RUN grep -v '^--editable' requirements.txt > pins.txt \
    && python -m venv /opt/larrey \
    && /opt/larrey/bin/pip install --no-cache-dir --constraint pins.txt '.[maps,postgres]'

FROM python:3.11-slim-bookworm
# The map importer's wheel needs Expat, and does not bring it.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libexpat1 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data --no-create-home --shell /usr/sbin/nologin larrey \
    && install --directory --owner larrey --group larrey --mode 700 /data
COPY --from=build /opt/larrey /opt/larrey
ENV PATH=/opt/larrey/bin:$PATH LARREY_DATA=/data PYTHONUNBUFFERED=1
USER 10001
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=15s --start-period=60s \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["larrey"]
# Not --behind-proxy: with the port published as it is, anyone could then claim any address.
CMD ["serve", "--http"]
