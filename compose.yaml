# FishDash with shared workers: docker compose up --build --scale worker=3
x-fishdash: &fishdash
  build:
    context: .
    args:
      REQUIREMENTS: requirements-cluster.txt
  environment:
    FISHDASH_REDIS_URL: redis://redis:6379/0
  depends_on: [redis]
  init: true
  restart: unless-stopped

services:
  web:
    <<: *fishdash
    ports: ["127.0.0.1:8050:8050"]

  worker:
    <<: *fishdash
    command: [python, -m, fishdash, worker]
    healthcheck:
      disable: true  # The image's own asks for a web page.

  redis:
    image: redis:7-alpine
    # It holds only a cache and a queue, so nothing is saved. No port of it is published.
    command: [redis-server, --save, "", --maxmemory, 1gb, --maxmemory-policy, volatile-lru]
    restart: unless-stopped
