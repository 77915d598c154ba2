# From the repository's root: docker build -f deploy/Dockerfile -t slabwatch:0.2.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B -q -Dquick -Parchive -Dmaven.test.skip -pl stream-app -am package \
 && mkdir /opt/slabwatch \
 && tar -xzf stream-app/target/quick/slabwatch-*.tar.gz -C /opt/slabwatch --strip-components=1

FROM eclipse-temurin:17-jre
RUN groupadd --gid 10001 slabwatch \
 && useradd --uid 10001 --gid 10001 --no-create-home --home-dir /data slabwatch \
 && install -d -o slabwatch -g slabwatch /data
COPY --from=build /opt/slabwatch /opt/slabwatch
ENV PATH=/opt/slabwatch:$PATH \
    SLABWATCH_DATA_DIR=/data \
    SLABWATCH_HTTP_HOST=0.0.0.0
# The first command archives the classes, which the user below could not do.
RUN slabwatch --version
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["slabwatch"]
CMD ["run"]
