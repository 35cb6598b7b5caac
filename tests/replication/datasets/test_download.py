"""Fetching a commit, from a repository in a local folder."""

import os
import re
import shutil
import socket

import pytest
import yaml
from repositories import commit_all, git, unpacked

from gamine.errors import InputError
from gamine.replication.datasets import download as download_module
from gamine.replication.datasets.download import fetch
from gamine.replication.datasets.sources import SOURCES


@pytest.fixture
def download(tmp_path):
    (origin := tmp_path / "owner/repository/data").mkdir(parents=True)
    (origin / "rows.csv").write_bytes(b"a\n$Id$\n")
    (origin.parent / ".gitattributes").write_text("* text=auto ident\n")
    commit = commit_all(origin.parent)

    def run(*patterns):
        fetch("owner/repository", commit, tmp_path.as_uri(), list(patterns), tmp_path / "copy")
        return (tmp_path / "copy/data/rows.csv").read_bytes()

    return run


@pytest.mark.parametrize("setting", ["autocrlf = true", "eol = crlf", "attributesFile = {}"])
def test_the_bytes_are_upstreams_whatever_the_users_line_ends(
    download, tmp_path, monkeypatch, setting
):
    (attributes := tmp_path / "attributes").write_text("* text eol=crlf\n")
    (tmp_path / "gitconfig").write_text(f"[core]\n{setting.format(attributes)}\n")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "gitconfig"))
    assert download("/data") == b"a\n$Id$\n"


def test_a_pattern_that_matches_no_file_is_named(download, tmp_path):
    with pytest.raises(InputError, match=r"has no file like \*\.txt"):
        download("**/data/*.csv", "*.txt", "/rows.csv")
    assert not (tmp_path / "copy").exists()


def test_each_pattern_for_the_crawl_matches_upstream(real_data, tmp_path):
    (origin,) = unpacked(real_data, "video", tmp_path, "mika-jpd")
    name = origin.relative_to(tmp_path).as_posix()
    fetch(
        name,
        commit_all(origin),
        tmp_path.as_uri(),
        SOURCES["public-videos"].reads["crawl"],
        tmp_path / "copy",
    )
    assert len([*(tmp_path / "copy").rglob("*.txt")]) == 501


def test_a_pointer_of_git_lfs_is_not_taken_for_the_data(tmp_path):
    (origin := tmp_path / "owner/repository").mkdir(parents=True)
    (origin / "rows.csv").write_text("version https://git-lfs.github.com/spec/v1\nsize 12\n")
    with pytest.raises(InputError, match=r"rows\.csv is a Git LFS pointer"):
        fetch("owner/repository", commit_all(origin), tmp_path.as_uri(), ["*.csv"], tmp_path / "a")


def test_files_that_git_cannot_write_are_refused_in_a_few_lines(tmp_path):
    (origin := tmp_path / "owner/repository").mkdir(parents=True)
    (origin / "rows.csv").write_text("a")
    commit_all(origin)
    blob = git(origin, "rev-parse", "HEAD:rows.csv")
    for number in range(30):
        git(origin, "update-index", "--add", "--cacheinfo", f"100644,{blob},{number:0300}.csv")
    git(origin, "commit", "--message", "names that are too long")
    commit = git(origin, "rev-parse", "HEAD")
    with pytest.raises(InputError, match=r"000\d\d\.csv") as refusal:
        fetch("owner/repository", commit, tmp_path.as_uri(), ["*.csv"], tmp_path / "copy")
    assert len(str(refusal.value).splitlines()) <= 6
    assert not (tmp_path / "copy").exists()


def test_a_server_that_never_answers_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setitem(download_module.SETTINGS, "http.lowSpeedTime", "1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(InputError, match="slow"):
        fetch("a/b", "a" * 40, f"http://127.0.0.1:{silent.getsockname()[1]}", ["*"], tmp_path / "a")


def test_a_download_that_fails_once_is_tried_again_and_no_failure_is_reported(project):
    (origin := project.folder / "host/owner/repository").mkdir(parents=True)
    (origin / "data/jsons").mkdir(parents=True)
    for name in ("jsons/a.json", "labels_all.csv", "source_labels.csv"):
        (origin / "data" / name).write_text("pinned")
    pinned = {"name": "owner/repository", "commit": commit_all(origin)}
    # This stand-in for git answers the first fetch as a busy server would.
    (flaky := project.folder / "bin/git").parent.mkdir()
    flaky.write_text(
        f'#!/bin/sh\nif [ "$1" = fetch ] && mkdir "{project.folder}/failed" 2>/dev/null; then\n'
        f'echo "error: 503" >&2; exit 128; fi\nexec {shutil.which("git")} "$@"\n'
    )
    flaky.chmod(0o755)
    project.variables["PATH"] = f"{flaky.parent}:{os.environ['PATH']}"
    preset = yaml.safe_load((file := project.folder / "miniature.yaml").read_bytes())
    preset["raw"]["web"] = {"kind": "public-news", "articles": pinned, "outlets": pinned}
    file.write_text(yaml.safe_dump(preset | {"git_host": origin.parents[1].as_uri()}))
    said = project.run("data/miniature/upstream/owner/repository", make=True)
    assert (project.folder / "failed").exists()
    assert not re.search("failed|Error|Exception", said)
