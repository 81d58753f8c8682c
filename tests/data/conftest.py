import pytest

from reliab_spec import InputError
from reliab_spec.core.language import Language
from reliab_spec.data import DataSource, SourceError, load_dataset


@pytest.fixture(scope="session")
def read():
    """read(content, **settings) is the dataset of a file called data.csv."""

    def load(content, **settings):
        content = content.encode() if isinstance(content, str) else content
        return load_dataset(DataSource(file="data.csv", **settings), "data.csv", content)

    return load


@pytest.fixture(scope="session")
def lives(read):
    """lives(content, **settings) lists each entry's start, end and count."""

    def load(content, **settings):
        sample = read(content, **settings).sample.sample
        return list(zip(sample.starts, sample.ends, sample.counts, strict=True))

    return load


@pytest.fixture(scope="session")
def refusal(read):
    """refusal(content, **settings) is the text of the error that reading must raise."""

    def load(content, **settings):
        with pytest.raises((InputError, SourceError)) as caught:
            read(content, **settings)
        return str(caught.value)

    return load


@pytest.fixture(scope="session")
def account(read):
    """account(content, **settings) is what the report says of reading the file."""

    def load(content, language="en", **settings):
        return " ".join(map(Language(language).text, read(content, **settings).reading))

    return load
