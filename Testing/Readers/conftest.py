import pytest

from support.plugin import output, simple


@pytest.fixture
def read(tmp_path):
    """Writes a file and reads it with the named reader, or else with whichever ParaView picks."""
    def read_file(name, content, reader=None, **settings):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        if reader:
            return output(getattr(simple, f"Meshless{reader}Reader")(FileName=str(path), **settings))
        return output(simple.OpenDataFile(str(path), **settings))
    return read_file


@pytest.fixture
def refused(read, messages):
    """Asserts one new error with these words, and an empty output."""
    def check(reader, name, content, words, **settings):
        before = len(messages.errors)
        assert read(name, content, reader, **settings).GetNumberOfPoints() == 0
        assert len(messages.errors) == before + 1 and words in messages.errors[-1]
    return check
