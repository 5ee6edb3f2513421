"""Reaching a cluster, and keeping one copy of a model on each of its workers."""

import logging
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import graphparse
from graphparse.cluster.shards import digest
from graphparse.errors import GraphparseError, GraphparseWarning, InputError, SettingsError, import_extra
from graphparse.parsing.parser import Parser

if TYPE_CHECKING:
    import distributed
else:
    distributed = import_extra("distributed", "dask")

LOOPBACK = "127.0.0.1"
CORES: int = import_extra("dask.system", "dask").CPU_COUNT  # within a container's quota


@contextmanager
def local_cluster(workers: int) -> Iterator[distributed.LocalCluster]:
    """A process for each worker. Whoever reaches a Dask port can run code, so all are on loopback."""
    with (
        # Dask drops for good a worker that takes 15 s to restart, as one may on a busy machine.
        import_extra("dask.config", "dask").set({"distributed.deploy.lost-worker-timeout": "10 minutes"}),
        distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=LOOPBACK,
            dashboard_address=None,
            # The scheduler serves its health page even with no dashboard, by default on a fixed port.
            scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
            silence_logs=logging.ERROR,
        ) as cluster,
    ):
        yield cluster


@contextmanager
def connect(scheduler: str | distributed.Client, workers: int) -> Iterator[distributed.Client]:
    """Yield a client, and close only what was opened here."""
    if isinstance(scheduler, distributed.Client):
        yield scheduler
        return
    with ExitStack() as stack:
        address = stack.enter_context(local_cluster(workers)) if scheduler == "local" else scheduler
        try:
            client = distributed.Client(address, set_as_default=False)
        except (ValueError, TypeError) as error:
            raise SettingsError(
                f"a scheduler is 'local' or like tcp://HOST:8786, not {scheduler!r}"
            ) from error
        except OSError as error:
            raise InputError(f"cannot reach the scheduler: {error}", scheduler) from error
        stack.callback(client.close)
        yield client


class _Resident(distributed.WorkerPlugin):
    """A plugin reaches every worker, even one that joins late. Scattered data would die with its host."""

    idempotent = True

    def __init__(self, parser: Parser):
        self.parser, self.version = parser, graphparse.__version__

    def setup(self, worker: distributed.Worker) -> None:
        if self.version != graphparse.__version__:
            raise ImportError(f"{worker.address} has version {graphparse.__version__}")


def send(client: distributed.Client, parser: Parser, name: str) -> None:
    try:
        client.register_plugin(_Resident(parser), name)
    except ImportError as error:
        raise GraphparseError(
            f"the scheduler and each worker need graphparse {graphparse.__version__}: {error}"
        ) from error


def resident(name: str) -> Parser:
    """The parser that was sent to the worker which runs this task."""
    plugin: Any = distributed.get_worker().plugins[name]
    return plugin.parser


def model_digest(parser: Parser) -> str:
    with tempfile.TemporaryDirectory() as folder:
        parser.save(path := Path(folder, "model"))
        return digest(path)


_task = threading.local()


@contextmanager
def collected_warnings() -> Iterator[dict[str, None]]:
    """Gather this thread's distinct warnings. `catch_warnings` would mix up those of a worker's threads."""
    show = warnings.showwarning

    def divert(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
        if category is GraphparseWarning and hasattr(_task, "messages"):
            _task.messages[str(message)] = None
        else:
            show(message, category, *place, **more)

    if getattr(show, "__module__", None) != __name__:
        warnings.filterwarnings("always", category=GraphparseWarning)
        warnings.showwarning = divert
    _task.messages = {}
    try:
        yield _task.messages
    finally:
        del _task.messages
