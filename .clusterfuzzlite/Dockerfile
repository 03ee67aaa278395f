FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && \
    apt-get install -y --no-install-recommends cmake ninja-build zip libfmt-dev rapidjson-dev
RUN git clone --depth 1 --branch v1.13 https://github.com/zeux/pugixml $SRC/pugixml
COPY . $SRC/hpackcheck
WORKDIR $SRC/hpackcheck
COPY .clusterfuzzlite/build.sh $SRC/
