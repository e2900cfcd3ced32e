# A GitHub Actions workflow for a repository of models. For each pull request it puts a summary of the changes
# on the run's page, and keeps the 3D report as an artifact.
#
# Copy it to .github/workflows/, and set two repository variables: GIT_IFC_REPOSITORY, the address to clone
# git-ifc from, and GIT_IFC_VERSION, a tag or a branch of it.
name: IFC report

on:
  pull_request:
    paths: ['**.ifc', '**.IFC', '**.ifczip', '**.ifcZIP']

permissions:
  contents: read

jobs:
  report:
    runs-on: ubuntu-latest
    steps:
      # The branch itself, and not GitHub's merge of it, which knows no driver.
      - uses: actions/checkout@v4
        with:
          ref: ${{ github.event.pull_request.head.sha }}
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

      - name: Compare the models
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          mkdir "$RUNNER_TEMP/report"
          git ifc diff --html "$RUNNER_TEMP/report/report.html" "$BASE...HEAD"
          git ifc diff --markdown "$BASE...HEAD" >"$RUNNER_TEMP/report/summary.md"
          cat "$RUNNER_TEMP/report/summary.md" >>"$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v4
        with:
          name: ifc-report
          path: ${{ runner.temp }}/report
