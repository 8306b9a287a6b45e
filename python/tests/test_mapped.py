"""What happens to a loaded index when its file changes."""

import os
import pickle
import shutil

import galois_words as gw
import pytest

TEXT = gw.fibonacci(300_000) + "c"


@pytest.fixture
def path(tmp_path):
    gw.Index(TEXT.replace("a", "d"), sample=1).save(tmp_path / "other")
    gw.Index(TEXT.replace("a", "e"), sample=1).save(tmp_path / "index")
    assert (tmp_path / "other").stat().st_size == (tmp_path / "index").stat().st_size
    return tmp_path / "index"


def copy_with_the_same_times(path):
    shutil.copystat(path, path.with_name("other"))
    shutil.copy2(path.with_name("other"), path)


def flip_a_bit_and_restore_the_times(path):
    before = path.stat()
    with open(path, "r+b") as file:
        byte = os.pread(file.fileno(), 1, 1000)[0]
        os.pwrite(file.fileno(), bytes([byte ^ 1]), 1000)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def write_after_a_rename(path):
    flip_a_bit_and_restore_the_times(path.rename(path.with_name("moved")))


def truncate_and_grow_again(path):
    size = path.stat().st_size
    os.truncate(path, 0)
    os.truncate(path, size)


@pytest.mark.parametrize(
    "change",
    [
        lambda path: shutil.copy(path.with_name("other"), path),
        copy_with_the_same_times,
        flip_a_bit_and_restore_the_times,
        write_after_a_rename,
        truncate_and_grow_again,
        lambda path: os.truncate(path, path.stat().st_size + 1),
    ],
)
def test_a_file_that_was_rewritten_in_place_is_an_error(path, change):
    index = gw.Index.load(path)
    change(path)
    for use in [
        lambda: index.count("eb"),
        lambda: index.count_many(["eb"]),
        lambda: index.locate("eb"),
        lambda: index.save(path.with_name("copy")),
        lambda: pickle.dumps(index),
    ]:
        with pytest.raises(OSError, match="index: the file was rewritten"):
            use()


@pytest.mark.parametrize(
    "change",
    [
        lambda path: path.with_name("other").replace(path),
        lambda path: path.rename(path.with_name("moved")),
        lambda path: path.with_name("link").hardlink_to(path),
        lambda path: path.unlink(),
        lambda path: path.chmod(0o400),
        lambda path: path.touch(),
        lambda path: path.read_bytes(),
        lambda path: path.write_bytes(path.read_bytes()),
    ],
)
def test_a_change_that_keeps_the_mapped_bytes_does_no_harm(path, change):
    index = gw.Index.load(path)
    change(path)
    assert index.count("eb") == TEXT.count("ab")
    assert pickle.loads(pickle.dumps(index)).locate("c") == index.locate("c") == [300_000]


def test_many_indexes_hold_about_one_descriptor_each_and_are_all_checked(path):
    before = len(os.listdir("/dev/fd"))
    indexes = [gw.Index.load(path) for _ in range(150)]
    assert len(os.listdir("/dev/fd")) <= before + len(indexes) + 32
    path.chmod(0o600)
    assert indexes[-1].count("eb") == TEXT.count("ab")
    flip_a_bit_and_restore_the_times(path)
    for index in [indexes[0], indexes[-1]]:
        with pytest.raises(OSError, match="rewritten"):
            index.count("eb")


def test_a_file_that_is_replaced_while_it_is_loaded(path, monkeypatch):
    read = gw._files.read

    def read_and_replace(path):
        content = read(path)
        path.with_name("other").replace(path)
        return content

    monkeypatch.setattr(gw._files, "read", read_and_replace)
    assert gw.Index.load(path).count("eb") == TEXT.count("ab")
