"""The same seed gives the same result on one core, on two, and on a Dask cluster that loses a worker."""

import json
import subprocess
import sys
import threading
import time

import greedies
import pytest
from support import ROOT

import seipcheck
from seipcheck import InputError

EXAMPLE = ROOT / "examples" / "depots.json"
WORK = {
    "audit": lambda **where: seipcheck.audit(EXAMPLE, runs=3, **where),
    "hunt": lambda **where: seipcheck.hunt("gaww", tries=1200, **where),
    "black box": lambda **where: seipcheck.hunt(lambda x: greedies.ignores_weights(x), "H(k)", **where),
    "prove": lambda **where: seipcheck.prove("gaww", 3, 4, **where),
}


@pytest.mark.parametrize("name", WORK)
def test_two_jobs_give_the_same_report(name):
    assert WORK[name](jobs=2).to_json() == WORK[name]().to_json()


def test_files_come_back_in_order_and_a_bad_one_stops_nothing(cli, write):
    files = [EXAMPLE, write("{", "bad"), ROOT / "examples" / "tests.csv"]
    one, two = (cli("audit", *files, "--json", "--jobs", jobs) for jobs in (1, 2))
    assert (one.code, one.out) == (two.code, two.out) and len(two.objects) == 2


def test_a_hunt_resumes_where_it_stopped(tmp_path):
    state = tmp_path / "state"
    seipcheck.hunt("lseip", tries=200, state=state)
    episodes = json.loads(state.read_text())["episodes"]
    assert seipcheck.hunt("lseip", tries=600, state=state).to_json() == seipcheck.hunt("lseip", tries=600).to_json()
    assert json.loads(state.read_text())["episodes"] > episodes > 0
    with pytest.raises(InputError, match="another seed"):
        seipcheck.hunt("lseip", seed=1, state=state)


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None, processes=True) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--nthreads", "1", "--no-nanny", "--no-dashboard", "--host", "127.0.0.1"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            with distributed.Client(local, set_as_default=False) as client:
                client.wait_for_workers(2, timeout=120)
                yield client, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_gives_the_same_report_although_a_worker_is_killed(cluster):
    client, workers = cluster
    address, killed_while_busy = client.scheduler.address, []
    for name in "audit", "prove":
        assert WORK[name](scheduler=address).to_json() == WORK[name]().to_json()

    def kill_one():
        for _ in range(3000):
            if len([tasks for tasks in client.processing().values() if tasks]) == 2:
                workers[0].kill()
                killed_while_busy.append(True)
                return
            time.sleep(0.01)

    killer = threading.Thread(target=kill_one)
    killer.start()
    spread = seipcheck.hunt("gaww", tries=3000, scheduler=address)
    killer.join()
    assert killed_while_busy and spread.to_json() == seipcheck.hunt("gaww", tries=3000).to_json()
