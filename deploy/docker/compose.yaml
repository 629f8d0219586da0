# Two servers behind HAProxy, on PostgreSQL and Redis. docs/reference/deploying.md makes the .env that it needs.

x-contained: &contained
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local # The default one never rotates.

x-server: &server
  <<: *contained
  build:
    context: ../..
    dockerfile: deploy/docker/Dockerfile
  command: [serve, --http, --behind-proxy]
  environment:
    DATABASE_URL: postgresql://larrey:${DATABASE_PASSWORD:?Set it in .env}@postgres/larrey
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set it in .env}@redis
  # One data folder gives both the same secret key and the same map.
  volumes: ["data:/data"]
  tmpfs: [/tmp]
  networks: [front, back]
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_started }

services:
  proxy:
    <<: *contained
    image: haproxy:2.8
    command: [haproxy, -f, /config/00-process.cfg, -f, /config/servers.cfg]
    environment:
      PROXY_BIND: ":8443"
      PROXY_CERTIFICATE: /run/secrets/certificate
      SERVER_1: server1:8000
      SERVER_2: server2:8000
    volumes: ["../haproxy:/config:ro"]
    secrets: [certificate]
    ports: ["${HTTPS_PORT:-443}:8443"]
    networks: [front]
    depends_on: [server1, server2]

  server1: *server
  server2: *server

  postgres:
    <<: *contained
    image: postgres:15-bookworm
    user: postgres
    # A failed statement, and the detail of its error, can hold a victim's name.
    command: [postgres, --log_min_error_statement=panic, --log_error_verbosity=terse]
    environment:
      POSTGRES_USER: larrey
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?Set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes: ["postgres:/var/lib/postgresql/data"]
    tmpfs: [/tmp, "/var/run/postgresql:mode=1777"]
    shm_size: 256m
    networks: [back]
    healthcheck:
      # By TCP, on which the image's first, temporary server does not listen.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=larrey]
      interval: 2s
      start_period: 60s

  redis:
    <<: *contained
    image: redis:7.2
    user: redis
    # It carries hints, and stores nothing.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?Set it in .env}"]
    networks: [back]

networks:
  front:
  back:
    internal: true

volumes:
  data:
  postgres:

secrets:
  certificate:
    file: ${CERTIFICATE:?Set it in .env, to one PEM file with the chain and its key}
