# One container on SQLite:  docker compose up --detach
# Two replicas on PostgreSQL, behind a proxy on port 8080:
#   POSTGRES_PASSWORD=... docker compose --profile replicas up --detach proxy

x-server: &server
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  cap_drop: [ALL]
  healthcheck:
    test: ["CMD", "curl", "--fail", "--silent", "http://127.0.0.1:7878/readyz"]
    interval: 15s
    timeout: 5s
    start_period: 2m

x-replica: &replica
  <<: *server
  profiles: [replicas]
  environment:
    CLONEHOUND_DATABASE_URL: postgres://clonehound@postgres/clonehound
    PGPASSWORD: ${POSTGRES_PASSWORD:-}
    # Otherwise each would take half of the machine's memory.
    CLONEHOUND_MAX_MEMORY_BYTES: ${REPLICA_MEMORY_BYTES:-2000000000}
  depends_on:
    postgres:
      condition: service_healthy

services:
  clonehound:
    <<: *server
    ports:
      # Put a reverse proxy with TLS in front before opening this to a network.
      - "127.0.0.1:7878:7878"
    volumes:
      - data:/data

  postgres:
    profiles: [replicas]
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: clonehound
      # It does not start without one.
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    volumes:
      - postgres:/var/lib/postgresql/data
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "clonehound"]
      interval: 5s

  replica-1: *replica
  replica-2: *replica

  proxy:
    profiles: [replicas]
    image: nginx:stable
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - ./examples/replicas/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    restart: unless-stopped
    depends_on: [replica-1, replica-2]

volumes:
  data:
  postgres:
