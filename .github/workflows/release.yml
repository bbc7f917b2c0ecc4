# Builds the addon for each platform and tests it there. For a version tag, publishes the results.
name: release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.host }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, host: ubuntu-22.04, glibc: linux-x64-gnu }
          - { target: aarch64-unknown-linux-gnu, host: ubuntu-22.04-arm, glibc: linux-arm64-gnu }
          - { target: x86_64-unknown-linux-musl, host: ubuntu-22.04, musl: true }
          - { target: aarch64-unknown-linux-musl, host: ubuntu-22.04-arm, musl: true }
          - { target: x86_64-apple-darwin, host: macos-15-intel }
          - { target: aarch64-apple-darwin, host: macos-15 }
          - { target: x86_64-pc-windows-msvc, host: windows-latest }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: dtolnay/rust-toolchain@stable
        with:
          targets: ${{ matrix.target }}
          components: llvm-tools
      - if: matrix.musl
        uses: mlugg/setup-zig@v2
      - if: matrix.glibc
        uses: mamba-org/setup-micromamba@v2
      - run: npm ci --ignore-scripts
      - if: matrix.glibc
        run: .ci/with-old-glibc sweet-rs.${{ matrix.glibc }}.node npm run profile
      - if: ${{ !matrix.musl && !matrix.glibc }}
        run: npm run profile
      - if: matrix.musl
        run: npm run build -- --target ${{ matrix.target }} --cross-compile
      - name: Run an example
        if: ${{ !matrix.musl }}
        run: node --import sweet-rs/register examples/hello.js
      - name: Run an example on Alpine
        if: matrix.musl
        run: docker run --rm --volume "$PWD:/sweet" --workdir /sweet node:22-alpine node --import sweet-rs/register examples/hello.js
      - uses: actions/upload-artifact@v4
        with:
          name: addon-${{ matrix.target }}
          path: sweet-rs.*.node
          if-no-files-found: error

  test:
    uses: ./.github/workflows/test.yml

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [build, test]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm ci --ignore-scripts
      - uses: actions/download-artifact@v4
        with:
          path: artifacts
          merge-multiple: true
      - run: node scripts/stage-release.js artifacts dist/release
      - name: Publish the platform packages, then the one that depends on them
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          npm config set "$(npm config get registry | sed 's/^https://'):_authToken" "$NPM_TOKEN"
          for folder in dist/release/npm/* dist/release; do npm publish "./$folder" --access public; done
