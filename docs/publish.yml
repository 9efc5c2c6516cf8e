# Releases a package that ffipkg generated, from a pnpm workspace with changesets. Copy this file into
# .github/workflows, set PACKAGE, and add the secret NPM_TOKEN. The workspace's root needs ffipkg and
# @changesets/cli as devDependencies, and "packageManager" in its package.json.
name: Publish

on:
  push:
    branches: [main]

env:
  PACKAGE: packages/thing

permissions:
  contents: read

concurrency: publish

defaults:
  run:
    shell: bash

jobs:
  version:
    runs-on: ubuntu-24.04
    permissions:
      contents: write
      pull-requests: write
    outputs:
      is-due: ${{ steps.changesets.outputs.hasChangesets == 'false' && steps.registry.outputs.is-new == 'true' }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: pnpm install
      - name: Open the pull request that applies the changesets, if there are any
        id: changesets
        uses: changesets/action@v1
        with:
          version: pnpm changeset version
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
      - name: See whether this version is published
        id: registry
        run: |
          spec=$(node -p 'const it = JSON.parse(fs.readFileSync(0)); it.name + "@" + it.version' < "$PACKAGE/package.json")
          if [ -z "$(npm view "$spec" version 2> /dev/null)" ]; then echo "is-new=true" >> "$GITHUB_OUTPUT"; fi

  build:
    needs: version
    if: needs.version.outputs.is-due == 'true'
    strategy:
      matrix:
        # Each machine builds for itself. If the recipe has "targets", such as "all", keep only the first.
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install Zig, which compiles for other targets
        if: runner.os == 'Linux'
        uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: zig
          create-args: zig=0.15.2
      - if: runner.os == 'Linux'
        run: echo "$MAMBA_ROOT_PREFIX/envs/zig/bin" >> "$GITHUB_PATH"
      # Install your library here, and whatever else `ffipkg doctor` asks for.
      - run: pnpm install
      - name: Build and verify
        run: |
          pnpm ffipkg build "$PACKAGE"
          pnpm ffipkg verify "$PACKAGE"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: |
            ${{ env.PACKAGE }}/dist
            ${{ env.PACKAGE }}/ffipkg.json

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: pnpm install
      - uses: actions/download-artifact@v4
        with:
          path: builds
      - name: Merge and pack
        run: |
          pnpm ffipkg merge builds/* -o "$PACKAGE"
          pnpm --silent ffipkg pack "$PACKAGE" -o tarballs > tarballs.txt
      - name: Publish what an earlier attempt has not, the main package last
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#*:}:_authToken" "$NPM_TOKEN"
          while read -r tarball; do
            spec=$(tar -xzOf "$tarball" package/package.json |
              node -p 'const it = JSON.parse(fs.readFileSync(0)); it.name + "@" + it.version')
            if [ -z "$(npm view "$spec" version 2> /dev/null)" ]; then npm publish "$tarball" --access public; fi
          done < tarballs.txt
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
      - name: Tag the release
        run: |
          git config user.name 'github-actions[bot]'
          git config user.email 'github-actions[bot]@users.noreply.github.com'
          pnpm changeset tag
          git push --tags
