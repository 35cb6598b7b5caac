"""Fetching a commit, from a repository in a local folder."""

import pytest
from repositories import commit_all, unpacked

from gamine.errors import InputError
from gamine.replication.datasets.download import fetch
from gamine.replication.datasets.video.public import CRAWL_FILES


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
    with pytest.raises(InputError, match=r"has no file like \*\.txt, /rows\.csv$"):
        download("**/data/*.csv", "*.txt", "/rows.csv")
    assert not (tmp_path / "copy").exists()


def test_each_pattern_for_the_crawl_matches_upstream(real_data, tmp_path):
    (origin,) = unpacked(real_data, "video", tmp_path, "mika-jpd")
    name = origin.relative_to(tmp_path).as_posix()
    fetch(name, commit_all(origin), tmp_path.as_uri(), CRAWL_FILES["crawl"], tmp_path / "copy")
    assert len([*(tmp_path / "copy").rglob("*.txt")]) == 501
