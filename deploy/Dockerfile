# From the project's root: docker build -f deploy/Dockerfile -t refsynth:0.1.0 .
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY . .
# dpkg-dev and file let CPack work out the package's dependencies.
RUN scripts/build \
 && apt-get install -y --no-install-recommends dpkg-dev file \
 && cpack --config build/CPackConfig.cmake -B /package

# The Java pack reads the class files of a JDK, and runs none of it.
FROM ${BASE} AS jdk
RUN mkdir -p /usr/share/man/man1 \
 && apt-get update \
 && apt-get install -y --no-install-recommends openjdk-17-jdk-headless \
 && mkdir /jdk \
 && cp -rL /usr/lib/jvm/java-17-openjdk-*/jmods /usr/lib/jvm/java-17-openjdk-*/release /jdk

FROM ${BASE}
COPY --from=build /package/*.deb /tmp/
RUN apt-get update \
 && apt-get install -y --no-install-recommends /tmp/*.deb \
 && rm -rf /tmp/*.deb /var/lib/apt/lists/*
COPY --from=jdk /jdk /opt/jdk
ENV JAVA_HOME=/opt/jdk
USER 65532:65532
EXPOSE 50051 9464
ENTRYPOINT ["refsynth"]
# Loopback only: opening the port takes TLS and authentication, or --allow-insecure.
CMD ["serve"]
