"""Reaching a cluster, and taking a model to its workers."""

import logging
from contextlib import ExitStack
from typing import TYPE_CHECKING

import graphparse
from graphparse.errors import GraphparseError, InputError, SettingsError, import_extra
from graphparse.parsing.parser import Parser

if TYPE_CHECKING:
    import distributed
else:
    distributed = import_extra("distributed", "dask")
dask = import_extra("dask", "dask")

LOOPBACK = "127.0.0.1"


def local_cluster(workers: int, stack: ExitStack) -> distributed.LocalCluster:
    """A process for each worker. Whoever reaches a Dask port can run code, so all are on loopback."""
    # Dask drops for good a worker that takes 15 s to restart, as one may on a busy machine.
    stack.enter_context(dask.config.set({"distributed.deploy.lost-worker-timeout": "10 minutes"}))
    cluster = distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=LOOPBACK,
        dashboard_address=None,
        # The scheduler serves its health page even with no dashboard, by default on a fixed port.
        scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
        silence_logs=logging.ERROR,
    )
    return stack.enter_context(cluster)


def connect(scheduler: str | distributed.Client, workers: int, stack: ExitStack) -> distributed.Client:
    """A client. What is opened here is closed with the stack."""
    if isinstance(scheduler, distributed.Client):
        return scheduler
    address = local_cluster(workers, stack) if scheduler == "local" else scheduler
    try:
        client = distributed.Client(address, set_as_default=False)
    except (ValueError, TypeError) as error:
        raise SettingsError(f"a scheduler is 'local' or like tcp://HOST:8786, not {scheduler!r}") from error
    except OSError as error:
        raise InputError(f"cannot reach the scheduler: {error}", scheduler) from error
    stack.callback(client.close)
    return client


def send(client: distributed.Client, parser: Parser) -> distributed.Future:
    """Make the model a task's result, which Dask copies once to each worker, and remakes if they all die."""
    for error in client.run(check_version, graphparse.__version__, on_error="return").values():
        if isinstance(error, GraphparseError | ImportError | AttributeError):
            raise GraphparseError(f"cannot use the cluster: {error}")
    with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}):
        return client.compute(dask.delayed(parser, traverse=False))


def check_version(wanted: str) -> None:
    """Each task calls this too, since a worker may join at any time."""
    if wanted != graphparse.__version__:
        raise GraphparseError(f"each worker needs graphparse {wanted}, but one has {graphparse.__version__}")
