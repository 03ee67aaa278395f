# Keeps a build of main, so that a pull request is not blamed for a crash that was there before.
name: ClusterFuzzLite builds
on:
  push:
    branches: [main]
permissions: read-all

jobs:
  build:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        sanitizer: [address, undefined]
    steps:
      # ClusterFuzzLite reads base_os_version from the workspace's .clusterfuzzlite/project.yaml.
      - uses: actions/checkout@v6
        with: {persist-credentials: false}
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c++
          sanitizer: ${{ matrix.sanitizer }}
          upload-build: true
