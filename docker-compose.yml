# ARCWISE_API_KEYS=$(openssl rand -hex 24) docker compose up --build
# Any other setting may go in a file named .env beside this one.
name: arcwise

x-arcwise: &arcwise
  build: .
  init: true
  restart: unless-stopped
  env_file:
    - path: .env
      required: false
  depends_on:
    redis:
      condition: service_healthy

services:
  api:
    <<: *arcwise
    command: ["api"]
    environment:
      ARCWISE_REDIS_URL: redis://redis:6379/0
      ARCWISE_API_KEYS: ${ARCWISE_API_KEYS:?give one or more keys, separated by commas}
    ports:
      - "8000:8000"

  worker:
    <<: *arcwise
    command: ["worker"]
    environment:
      ARCWISE_REDIS_URL: redis://redis:6379/0
    healthcheck:
      disable: true # it serves no HTTP; the API's /readyz tells whether workers are alive

  redis:
    image: redis:7.4-bookworm
    restart: unless-stopped
    command: >-
      redis-server --appendonly yes --appendfsync always --no-appendfsync-on-rewrite no --maxmemory-policy noeviction
    volumes:
      - jobs:/data
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s

volumes:
  jobs:
