"""Makes the calls to GitPython that Bonsai's Git panel makes: `configure`, or `merge BRANCH`."""

import sys
from pathlib import Path

import git

MODEL = "house.ifc"
FILES = "$BASE $LOCAL $REMOTE $MERGED > $MERGED.ifcmerge"
TOOLS = {"ifcmerge": f"ifcmerge {FILES}", "ifcmerge-forward": f"ifcmerge --prioritise-local {FILES}"}


def configure(repo: git.Repo) -> None:
    for name, command in TOOLS.items():
        with repo.config_writer() as writer:
            writer.set_value(f'mergetool "{name}"', "cmd", command)
            writer.set_value(f'mergetool "{name}"', "trustExitCode", True)


def merge(repo: git.Repo, branch: str) -> int:
    """The merge tool runs only if Git stops. If that fails too, its report is shown and the merge undone."""
    try:
        repo.git.merge(repo.refs[branch])
        return 0
    except git.GitCommandError:
        pass
    try:
        repo.git.mergetool(tool="ifcmerge" if branch == "main" else "ifcmerge-forward")
    except git.GitCommandError:
        print(Path(f"{MODEL}.ifcmerge").read_text())
        repo.git.merge(abort=True)
        return 1
    repo.index.add(MODEL)
    repo.git.commit("--no-edit")
    return 0


if __name__ == "__main__":
    repository = git.Repo(".")
    configure(repository)
    sys.exit(merge(repository, sys.argv[2]) if sys.argv[1] == "merge" else 0)
