# A GitHub Actions workflow that takes the place of the merge button, which runs no merge driver. Start it from
# the Actions tab on the branch to merge into, and name the branch to merge. It pushes the result. With conflicts
# it pushes nothing, and keeps their 3D report as an artifact.
#
# Copy it to .github/workflows/, and set two repository variables: GIT_IFC_REPOSITORY, the address to clone
# git-ifc from, and GIT_IFC_VERSION, a tag or a branch of it.
name: IFC merge

on:
  workflow_dispatch:
    inputs:
      branch:
        description: The branch to merge
        required: true
        type: string

permissions:
  contents: write

concurrency: ifc-merge-${{ github.ref }}

jobs:
  merge:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          lfs: true

      - name: Build git-ifc
        env:
          REPOSITORY: ${{ vars.GIT_IFC_REPOSITORY }}
          VERSION: ${{ vars.GIT_IFC_VERSION }}
        run: |
          sudo apt-get update
          sudo apt-get install --yes libgit2-dev libxxhash-dev libzstd-dev zlib1g-dev
          git clone --depth 1 --branch "$VERSION" "$REPOSITORY" "$RUNNER_TEMP/git-ifc"
          make -C "$RUNNER_TEMP/git-ifc" -j"$(nproc)"
          echo "$RUNNER_TEMP/git-ifc/build" >>"$GITHUB_PATH"

      # The hook that `install` adds checks the result. .gitattributes stays as it was committed.
      - name: Merge and push
        env:
          BRANCH: ${{ inputs.branch }}
        run: |
          git config user.name "$GITHUB_ACTOR"
          git config user.email "$GITHUB_ACTOR@users.noreply.github.com"
          git ifc install
          git stash --include-untracked --quiet
          git merge --no-ff -m "Merge branch '$BRANCH'" "origin/$BRANCH"
          git push origin HEAD

      - name: Report the conflicts
        if: failure()
        run: git ifc resolve --html "$RUNNER_TEMP/conflicts.html"

      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: ifc-conflicts
          path: ${{ runner.temp }}/conflicts.html
          if-no-files-found: ignore
