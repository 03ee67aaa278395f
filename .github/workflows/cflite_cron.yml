name: ClusterFuzzLite upkeep
on:
  schedule:
    - cron: "43 5 * * *"
permissions: read-all

jobs:
  upkeep:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        include:
          - {mode: prune, sanitizer: address}
          - {mode: coverage, sanitizer: coverage}
    steps:
      # ClusterFuzzLite reads base_os_version from the workspace's .clusterfuzzlite/project.yaml.
      - uses: actions/checkout@v6
        with: {persist-credentials: false}
      - uses: google/clusterfuzzlite/actions/build_fuzzers@v1
        with:
          language: c++
          sanitizer: ${{ matrix.sanitizer }}
      - uses: google/clusterfuzzlite/actions/run_fuzzers@v1
        with:
          github-token: ${{ secrets.GITHUB_TOKEN }}
          mode: ${{ matrix.mode }}
          fuzz-seconds: 600
          sanitizer: ${{ matrix.sanitizer }}
