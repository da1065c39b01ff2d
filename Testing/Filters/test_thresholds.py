"""What the automatic threshold keeps, and the persistence that is reported."""
import numpy as np
import pytest
from scipy import ndimage

from support.critical import counts, critical
from support.functions import molecule, nodes
from support.plugin import image, output, positions, report, values

MODES = ["Smooth", "Piecewise Linear"]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name, wanted", [("benzene", [0, 1, 12, 12]), ("water", [0, 0, 2, 3])])
@pytest.mark.parametrize("noise", [0, 0.003])
def test_a_density_keeps_its_nuclei_bonds_and_rings(rng, name, wanted, mode, noise):
    shape, density = molecule(name, 0.2, np.linalg.qr(rng.normal(size=(3, 3)))[0])
    data = image(shape, [0.2] * 3, f=density * np.exp(rng.normal(0, noise, len(density))))
    assert counts(output(critical(data, Mode=mode)), inside=True)[:4] == wanted


@pytest.mark.parametrize("mode", MODES)
def test_the_value_scale_decides(mode, messages):
    shape, density = molecule("water", 0.2, np.eye(3))
    data = image(shape, [0.2] * 3, f=density)
    assert counts(output(critical(data, Mode=mode, ValueScale="Linear")), inside=True)[3] == 1
    assert not messages.errors
    output(critical(image(shape, [0.2] * 3, f=density - 1), Mode=mode, ValueScale="Logarithmic"))
    assert len(messages.errors) == 1 and "logarithm" in messages.errors[0]


def test_a_hill_ten_decades_below_another_is_kept():
    p = nodes(120, 60) * [2, 1]
    f = np.exp(-30 * np.hypot(*(p - [0.3, 0.5]).T)) + 1e-10 * np.exp(-((p - [1.7, 0.5])**2).sum(1) / 0.01)
    assert counts(output(critical(image((120, 60, 1), (1, 1, 1), f=f))), inside=True)[3] == 2


@pytest.mark.parametrize("share", [0.1, 0.6])
def test_noise_in_one_part_neither_shows_nor_hides_a_hill_in_the_other(rng, share):
    p = nodes(200, 200)
    centres = np.array([[0.85, 0.25], [0.85, 0.75]])
    f = sum(h * np.exp(-((p - c)**2).sum(1) / 0.003) for c, h in zip(centres, [1, 0.05]))
    f += rng.normal(size=len(p)) * np.where(p[:, 0] < share, 0.03, 0.001)
    proxy = critical(image((200, 200, 1), [1 / 199] * 3, f=f))
    found, lines = output(proxy), output(proxy, port=2)
    tops = positions(found)[values(found, "CriticalType") == 3]
    assert len(tops) == 2 and abs(tops[:, :2] - centres).max() < 0.02 and counts(found)[0] == 1
    assert values(found, "Persistence").min() > report(found, "PersistenceThreshold")[0] * np.ptp(f)
    assert lines.GetCellData().GetArray("ExtremumId").GetRange()[0] >= 0


def test_even_noise_has_one_threshold_that_gives_the_same_points(rng):
    p = nodes(100, 100)
    data = image((100, 100, 1), (1, 1, 1), f=np.sin(9 * p[:, 0]) * np.sin(7 * p[:, 1]) + rng.normal(0, 0.03, len(p)))
    found = output(critical(data))
    again = output(critical(data, PersistenceThreshold=report(found, "PersistenceThreshold")[0]))
    assert np.array_equal(positions(found), positions(again))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("shape", [(50, 40, 1), (20, 18, 16)])
def test_each_persistence_is_that_of_a_pair_in_the_extended_diagram(rng, shape, mode):
    f = ndimage.gaussian_filter(rng.normal(size=shape[::-1]), 2).ravel()
    proxy = critical(image(shape, (1, 1, 1), f=f), Mode=mode, PersistenceThreshold=0.02, ExtendedDiagram=1)
    found, diagram = output(proxy), output(proxy, port=1)
    kept = values(diagram, "Persistence")[values(diagram, "IsKept") * values(diagram, "IsFinite") == 1]
    paired = values(found, "Persistence")[values(found, "PartnerId") >= 0]
    assert len(paired) > 20 and np.isin(paired, kept).all()
    is_below = values(diagram, "Death") < values(diagram, "Birth")
    plain = values(diagram, "Persistence")[~is_below]
    proxy.ExtendedDiagram = 0
    assert is_below.any() and np.array_equal(values(output(proxy, port=1), "Persistence"), plain)
