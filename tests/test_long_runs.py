"""The paths that only runs of minutes or hours take, reached here by lowering their thresholds."""

import shutil
import struct
from contextlib import closing

import pytest
from loopback import LoopbackCluster
from support import DIGESTS, digest

import facetcli
from facetcli import Run
from facetcli.engines import cdd, checkpoint, cluster, worker
from facetcli.engines.journal import Journal
from facetcli.explain import labelling
from facetcli.results import facet_list


def test_a_save_that_spans_records_is_sound_after_each(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoint, "_RAYS_A_RECORD", 100)
    listing = ("enumerate", "C19,18", "--no-labels", "--checkpoint")
    assert digest(cli(*listing, tmp_path / "whole").out) == DIGESTS["C19,18"]["sha256"]
    with closing(Journal(tmp_path / "whole")) as journal:
        places = [place for kind, *place in journal.records if kind == b"W"]
        payloads = [journal.read(*place) for place in places]
    ray_bytes = [struct.unpack_from("<IQ", payload)[1] for payload in payloads]
    assert len(places) == 8 and sum(ray_bytes) * 100 == ray_bytes[0] * 726
    for offset, length, *_ in places:
        shutil.copytree(tmp_path / "whole", tmp_path / "cut", dirs_exist_ok=True)
        with open(tmp_path / "cut/journal", "r+b") as file:
            file.truncate(offset + length)
        assert digest(cli(*listing, tmp_path / "cut").out) == DIGESTS["C19,18"]["sha256"]


def loopback(folder, prelude):
    """A cluster of one worker, which first runs some code."""
    return LoopbackCluster(folder, 1, f"from facetcli.engines import worker\n{prelude}")


def bare_digest(name, run):
    return digest(facetcli.to_text(facetcli.enumerate_facets(name, labels=False, run=run)))


def test_a_worker_that_forgets_its_rays_loses_none(tmp_path, monkeypatch):
    memories, real = set(), cluster.Cluster._submit

    def submit(self, function, arguments):
        memories.update(arguments[1])
        return real(self, function, arguments)

    monkeypatch.setattr(cluster, "_EFFORT", 200)
    monkeypatch.setattr(cluster.Cluster, "_submit", submit)
    assert worker._REMEMBERED > 2000
    with loopback(tmp_path, "worker._REMEMBERED = 2000") as started:
        assert bare_digest("C23,22", Run(scheduler=started.address)) == DIGESTS["C23,22"]["sha256"]
    assert len(memories) > 3


NARROW_WORKER = """
def narrow(real=worker.kernel.Settings):
    settings = real()
    settings.narrow_cap = settings.wide_cap = 3
    return settings
worker.kernel.Settings = narrow
"""


def test_overflow_on_a_worker_hands_over_to_cdd(tmp_path, monkeypatch):
    calls, real = [], cdd.facet_rows
    monkeypatch.setattr(cdd, "facet_rows", lambda *given: calls.append(1) or real(*given))
    with loopback(tmp_path, NARROW_WORKER) as started:
        run = Run(scheduler=started.address)
        assert bare_digest("C15,14", run) == DIGESTS["C15,14"]["sha256"]
        assert facetcli.count("C15,14", run=run) == 68
    assert len(calls) == 2


@pytest.mark.parametrize("format", ["plain", "table", "csv", "json", "latex"])
@pytest.mark.parametrize(
    "command", ["enumerate C17,16", "enumerate C16,0 --orbits --trivial", "classify C17,16"]
)
def test_a_list_too_long_to_keep_is_searched_once(cli, monkeypatch, command, format):
    expected = cli(*command.split(), "--format", format)
    searches, real = [], labelling.label_by_classes
    monkeypatch.setattr(
        labelling, "label_by_classes", lambda *given: searches.append(1) or real(*given)
    )
    monkeypatch.setattr(facet_list, "_KEPT", 10)
    assert cli(*command.split(), "--format", format) == expected
    assert expected.code == 0 and len(searches) == 1


@pytest.mark.smoke
def test_a_list_too_long_to_keep_reads_the_same_each_time(monkeypatch):
    expected = list(facetcli.enumerate_facets("K19"))
    monkeypatch.setattr(facet_list, "_KEPT", 10)
    facets = facetcli.enumerate_facets("K19")
    assert list(facets) == list(facets) == expected and facets._records is None
    assert (facets[-1], facets[5:200:7]) == (expected[-1], expected[5:200:7])


@pytest.mark.parametrize("format", ["plain", "csv"])
@pytest.mark.parametrize("name", ["C19,18", "K20", "G16", "C15,0", "K9,4", "B2,3,4,5,6,7:14"])
def test_a_list_written_from_its_routes_is_that_of_its_records(name, format):
    from_records = facetcli.to_text(list(facetcli.enumerate_facets(name)), format)
    assert facetcli.to_text(facetcli.enumerate_facets(name), format) == from_records
