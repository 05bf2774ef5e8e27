#!/usr/bin/env bash
# Starts a throwaway PostgreSQL from Debian's package, and runs the tests of the service against it.
#
# usage: tests/postgres.sh [COMMAND...]
#
# A command runs in place of the tests. It finds the server in TEST_POSTGRES_URL, the certificate that signed the
# server's in TEST_POSTGRES_CA, and in TEST_POSTGRES_CTL a program that takes `stop`, `start` or `restart`.
set -euo pipefail
cd "$(dirname "$0")/.."

programs=$(find /usr/lib/postgresql -name initdb -printf '%h\n' 2>/dev/null | sort --version-sort | tail -1 || true)
if [ -z "$programs" ]; then
  echo "PostgreSQL is not installed: apt-get install postgresql" >&2
  exit 1
fi
folder=$(mktemp --directory)
port=$(python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
password=$(openssl rand -hex 12)
# PostgreSQL refuses to run as root.
as_owner=()
if [ "$(id -u)" = 0 ]; then as_owner=(runuser --user postgres --); fi

cat >"$folder/ctl" <<SCRIPT
#!/bin/sh
cd / && exec ${as_owner[*]} "$programs/pg_ctl" --pgdata "$folder/data" --log "$folder/log" --silent "\$@"
SCRIPT
chmod +x "$folder/ctl"
trap '"$folder/ctl" stop --mode immediate || true; rm -rf "$folder"' EXIT

certify() { openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 "$@" 2>/dev/null; }
certify -subj /CN=authority -keyout "$folder/ca.key" -out "$folder/ca.crt"
certify -subj /CN=localhost -keyout "$folder/server.key" -out "$folder/server.crt" \
  -CA "$folder/ca.crt" -CAkey "$folder/ca.key" \
  -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE
echo "$password" >"$folder/password"
if [ "$(id -u)" = 0 ]; then chown -R postgres "$folder"; fi

# A collation that does not go by bytes, as most servers have, so that a query which forgets that fails.
(cd / && "${as_owner[@]}" "$programs/initdb" --pgdata "$folder/data" --username clonehound --pwfile "$folder/password" \
  --auth scram-sha-256 --encoding UTF8 --locale C.UTF-8 --locale-provider icu --icu-locale en --no-sync >/dev/null)
cat >>"$folder/data/postgresql.conf" <<SETTINGS
port = $port
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
max_connections = 500
ssl = on
ssl_cert_file = '$folder/server.crt'
ssl_key_file = '$folder/server.key'
SETTINGS
"$folder/ctl" start

export TEST_POSTGRES_URL="postgres://clonehound:$password@127.0.0.1:$port/postgres?sslmode=disable"
export TEST_POSTGRES_CA=$folder/ca.crt TEST_POSTGRES_CTL=$folder/ctl
if [ $# -gt 0 ]; then
  "$@"
else
  cargo test --lib -- store:: service::
  cargo test --test app -- --include-ignored access:: api_ capacity:: compare:: connections:: exports:: faults:: gate:: \
    model:: replicas:: reports:: search_and_push::
fi
