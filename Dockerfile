FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked --bin clonehound

FROM debian:bookworm-slim
# curl is for the health check, and git for `clonehound check --since`.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates curl git \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home clonehound \
    && install --directory --owner clonehound --mode 700 /data
COPY --from=build /source/target/release/clonehound /usr/local/bin/clonehound
USER 10001
ENV CLONEHOUND_DATA=/data CLONEHOUND_LISTEN=0.0.0.0:7878 CLONEHOUND_LOG_FORMAT=json
VOLUME /data
EXPOSE 7878
ENTRYPOINT ["clonehound"]
CMD ["serve"]
