name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        # Platforms are named as VS Code names them.
        include:
          - { platform: linux-x64, os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { platform: linux-arm64, os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { platform: darwin-arm64, os: macos-latest, target: aarch64-apple-darwin }
          - { platform: darwin-x64, os: macos-latest, target: x86_64-apple-darwin }
          - { platform: win32-x64, os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
      PROGRAM: packspec${{ matrix.suffix }}
      # With the C runtime inside, it starts on old and minimal systems. macOS links it only dynamically.
      RUSTFLAGS: ${{ !startsWith(matrix.platform, 'darwin') && '-C target-feature=+crt-static' || '' }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - name: Build the binary
        run: |
          rustup update stable
          rustup target add "$TARGET"
          cargo build --release --locked --target "$TARGET"
          mkdir dist bundle
          cp "target/$TARGET/release/$PROGRAM" LICENSE THIRD-PARTY-NOTICES.txt README.md bundle
      - name: Try it
        if: matrix.platform != 'darwin-x64'
        run: |
          "bundle/$PROGRAM" check examples
          "bundle/$PROGRAM" solve examples/bookcase.pack -o bookcase.pdf
      - name: Try it with nothing else on the system
        if: runner.os == 'Linux'
        run: |
          mkdir empty
          cp bundle/packspec examples/bookcase.pack empty
          sudo chroot empty /packspec solve bookcase.pack -o bookcase.pdf
      - name: Archive it
        working-directory: bundle
        run: |
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "../dist/packspec-$PLATFORM.zip" ./*
          else
            tar -czf "../dist/packspec-$PLATFORM.tar.gz" ./*
          fi
      - name: Build the extension
        working-directory: editors/vscode
        run: |
          npm ci
          node scripts/package.mjs --server "../../bundle/$PROGRAM" --target "$PLATFORM" --out "../../dist/packspec-$PLATFORM.vsix"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: dist/*

  wheel:
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: stable
          # On Linux, it builds in a container with glibc 2.17.
          manylinux: "2014"
          args: --release --out dist
      - name: Try it
        if: matrix.target != 'x86_64-apple-darwin'
        run: |
          pip install dist/*.whl -r python/requirements.txt
          pytest
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.target }}
          path: dist/*

  publish:
    if: github.ref_type == 'tag'
    needs: [build, wheel]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: sha256sum packspec-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" ./* --repo "$GITHUB_REPOSITORY" --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
