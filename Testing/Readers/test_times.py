"""MeshlessSamplesReader: a column of times."""
from datetime import datetime, timedelta, timezone

import pytest

from support.plugin import output, positions, simple, values


def series(cells):
    return "x,y,when,f\n" + "".join(f'{x},{x * x},"{cell}",{10 * i + x}\n' for x in range(3) for i,
                                    cell in enumerate(cells))


def steps():
    simple.GetActiveSource().UpdatePipelineInformation()
    return list(simple.GetActiveSource().TimestepValues)


@pytest.mark.parametrize("form", [
    "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%d %H:%M:%S.%f", "%Y/%m/%d %H:%M:%S", "%d.%m.%Y %H:%M:%S", "%d/%m/%Y %H:%M:%S",
    "%m/%d/%Y %I:%M:%S %p", "%d-%b-%Y %H:%M:%S", "%B %d, %Y, %H:%M:%S", "%Y-%m-%dT%H:%M:%S%z"])
def test_dates_count_seconds_since_1970(read, rng, form):
    zone = timezone(timedelta(minutes=-210 * form.endswith("%z")))
    times = [int(time) for time in rng.integers(-4e9, 5e9, 60)] + [951782400, 43200, 0]
    read("t.csv", series([datetime.fromtimestamp(t, zone).strftime(form) for t in times]),
         "Samples", TimeColumn="when")
    assert steps() == sorted(times)


def test_each_step_has_its_rows(read):
    assert list(values(read("t.csv", series([2.5, -1, 7]), "Samples", TimeColumn="when"))) == [10, 11, 12]
    reader = simple.GetActiveSource()
    assert steps() == [-1, 2.5, 7]
    for time, first in ((7, 20), (3, 0), (-5, 10)):
        assert list(values(output(reader, time))) == [first, first + 1, first + 2]
    assert positions(output(reader, 7))[:, 1].tolist() == [0, 1, 4]
    image = simple.MeshlessResampleToImage(Input=reader)
    assert [values(output(image, time))[0] for time in (2.5, 7)] == pytest.approx([0, 20], abs=1e-6)


def test_repeated_positions_suggest_the_setting(read, messages):
    assert len(positions(read("t.csv", series(["2024-01-01", "2024-07-01"])))) == 6
    assert len(messages.warnings) == 1 and "'when'. Set TimeColumn" in messages.warnings[0]
    assert simple.GetActiveSource().TimeColumn.Available == ["None", "x", "y", "when", "f"]


def test_an_ambiguous_date_names_the_setting_that_settles_it(read, refused):
    content = series(["01/02/1970", "01/03/1970"])
    refused("Samples", "t.csv", content, "DateOrder", TimeColumn="when")
    for order, days in (("Day First", [31, 59]), ("Month First", [1, 2])):
        read("t.csv", content, "Samples", TimeColumn="when", DateOrder=order)
        assert steps() == [86400 * day for day in days]


def test_rows_without_a_time(read, refused, messages):
    read("t.csv", series(["2023-02-28", "2023-02-29", "", "2023-03"]), "Samples", TimeColumn="when")
    assert len(steps()) == 2 and len(messages.warnings) == 1 and "6 rows" in messages.warnings[0]
    refused("Samples", "t.csv", series(["early", "late"]), "no dates", TimeColumn="when")
    refused("Samples", "t.csv", series([1, 2]), "Choose from x, y, when, f", TimeColumn="then")
