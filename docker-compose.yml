services:
  clonehound:
    build: .
    ports:
      # Put a reverse proxy with TLS in front before opening this to a network.
      - "127.0.0.1:7878:7878"
    volumes:
      - data:/data
    restart: unless-stopped
    stop_grace_period: 30s
    cap_drop: [ALL]
    healthcheck:
      test: ["CMD", "curl", "--fail", "--silent", "http://127.0.0.1:7878/readyz"]
      interval: 15s
      timeout: 5s
      start_period: 2m

volumes:
  data:
