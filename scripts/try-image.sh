#!/bin/bash
# Try the Dockerfile and docker-compose.yml without a Docker engine or an image registry.
#
# It builds the real Dockerfile on a debootstrap stand-in for the base image, starts each service
# with the compose file's own command and environment in a private network, and solves a model.
# Then it does the same with the image's own command.
# Run it as root on Debian, with buildah, debootstrap, docker-compose, hadolint, iproute2 and curl.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$PWD/build/image
export BUILDAH_ISOLATION=chroot BUILDAH_FORMAT=docker

buildah() {
    command buildah --storage-driver vfs --root "$work/storage" --runroot "$work/run" "$@"
}

# stand_in NAME PACKAGE...: a Debian image with these packages.
stand_in() {
    local name=$1 container
    shift
    buildah inspect --type image "$name" &>/dev/null && return
    [ -d "$work/debian" ] || {
        debootstrap --variant=minbase bookworm "$work/debian.new"
        mv "$work/debian.new" "$work/debian"
    }
    container=$(buildah from scratch)
    buildah add --quiet "$container" "$work/debian" /
    buildah run "$container" apt-get update
    buildah run "$container" apt-get install --yes --no-install-recommends "$@"
    # Let pip trust what this machine trusts; `build` mounts the certificates.
    buildah run "$container" sh -c \
        'printf "[global]\ncert = /etc/ssl/certs/ca-certificates.crt\n" >/etc/pip.conf'
    buildah commit --quiet --rm "$container" "$name"
}

build() {
    hadolint Dockerfile
    mkdir -p "$work"
    docker-compose config >"$work/compose.yml"
    stand_in python-stand-in python3 python3-dev python3-venv
    stand_in redis-stand-in redis-server
    buildah build --pull-never --build-arg BASE=localhost/python-stand-in \
        --volume /etc/ssl/certs:/etc/ssl/certs:ro --tag farkas .
}

# start SERVICE IMAGE: run a service of the compose file, and leave its container in $container.
start() {
    local words
    mapfile -t words < <(/usr/bin/python3 -c '
import sys, yaml
service = yaml.safe_load(open(sys.argv[1]))["services"][sys.argv[2]]
variables = [f"{name}={value}" for name, value in service.get("environment", {}).items()]
print("env", *variables, *service["command"], sep="\n")' "$work/compose.yml" "$1")
    container=$(buildah from --pull-never --add-host redis:127.0.0.1 "$2")
    mkdir -p "$(buildah mount "$container")/data"
    buildah run "$container" "${words[@]}" &
}

# configured FIELD: a list of the image's configuration, a word a line.
configured() {
    buildah inspect --type image --format "{{range .Docker.Config.$1}}{{println .}}{{end}}" farkas |
        grep .
}

# try PORT: the API in $container is healthy, has its pages and solves the example.
try() {
    local url=http://127.0.0.1:$1 check
    local fetch=(curl --fail --silent --show-error --header "Authorization: Bearer $key")
    "${fetch[@]}" --retry 120 --retry-delay 1 --retry-all-errors "$url/readyz" &>/dev/null
    "${fetch[@]}" "$url/" "$url/docs" "$url/openapi.json" --fail-early --location >/dev/null
    [ "$(buildah run "$container" id -u)" -gt 0 ]
    mapfile -t -s 1 check < <(configured Healthcheck.Test)
    buildah run "$container" env "FARKAS_PORT=$1" "${check[@]}"
    "${fetch[@]}" --data-binary @examples/furniture.json "$url/v1/jobs?wait=30" |
        python3 -c 'import json, sys; sys.exit(json.load(sys.stdin)["result"]["objective"] != 9600)'
}

solve() {
    local container command key=the-key-of-this-trial
    ip link set lo up
    start redis redis-stand-in
    start worker farkas
    start api farkas
    try 8000

    mapfile -t command < <(configured Cmd)
    container=$(buildah from --pull-never farkas)
    buildah run "$container" env FARKAS_PORT=8001 "FARKAS_API_KEYS=$key" "${command[@]}" &
    try 8001
    echo "Both the compose file's services and the image alone are healthy and solve the example."
}

if [ "${1:-}" = solve ]; then
    solve
else
    trap 'buildah rm --all >/dev/null' EXIT
    build
    # The services end with this private set of processes.
    unshare --net --pid --fork --mount-proc "$PWD/scripts/try-image.sh" solve
fi
