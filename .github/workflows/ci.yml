# Each job runs a script of ci/, which installs what it needs.
name: CI
on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 3 * * *"
permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.command }}
    runs-on: ubuntu-latest
    # The known failures are those of Debian 12's libraries. LeakSanitizer needs ptrace.
    container: {image: "debian:12", options: --cap-add SYS_PTRACE}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        command:
          - ci/test
          - ci/test --sanitize
          - ci/lint
          - ci/adapters --reports build/reports
          - ci/package
          - ci/plugin
          - ci/plugin --checkout
          - ci/oss-fuzz libfuzzer
          - ci/oss-fuzz afl
    steps:
      # Without git the checkout is a plain folder, and ci/lint asks git for the files.
      - run: |
          apt-get update && apt-get install -y --no-install-recommends ca-certificates git
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v6
        with: {persist-credentials: false}
      - run: ${{ matrix.command }}
      - if: ${{ !cancelled() && startsWith(matrix.command, 'ci/adapters') }}
        uses: actions/upload-artifact@v7
        with: {name: reports, path: build/reports}

  current:
    name: ci/current ${{ matrix.compiler }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        compiler: [gcc, clang]
    steps:
      - uses: actions/checkout@v6
        with: {persist-credentials: false}
      - uses: mamba-org/setup-micromamba@v2
        with: {init-shell: none}
      - run: ci/current ${{ matrix.compiler }}

  fuzz:
    runs-on: ubuntu-latest
    container: {image: "debian:12", options: --cap-add SYS_PTRACE}
    timeout-minutes: 180
    strategy:
      fail-fast: false
      matrix:
        include:
          - {name: libfuzzer, arguments: --engine libfuzzer}
          - {name: afl, arguments: --engine afl}
          - {name: nghttp2, arguments: nghttp2_decoder nghttp2_encoder}
    env:
      BUDGET: ${{ github.event_name == 'schedule' && 600 || 30 }}
    steps:
      - uses: actions/checkout@v6
        with: {persist-credentials: false}
      # A cache never changes, so each run saves a new one and starts from the latest.
      - id: corpus
        uses: actions/cache/restore@v5
        with:
          path: build/corpus
          key: corpus-${{ matrix.name }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-${{ matrix.name }}-
      - run: ci/fuzz --prune --seconds "$BUDGET" ${{ matrix.arguments }}
      - if: ${{ !cancelled() }}
        uses: actions/cache/save@v5
        with:
          path: build/corpus
          key: ${{ steps.corpus.outputs.cache-primary-key }}
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: findings-${{ matrix.name }}
          path: build/findings
