"""The solver process: reads orders from standard input, and writes progress to standard output.

It never imports Qt, and ends when its input does, so that it cannot outlive the window.
"""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from functools import partial
from typing import BinaryIO

from yardplanner.solving.job import Job, SolverError
from yardplanner.solving.messages import Failed, Finished, Message, Order, Stop, slimmed
from yardplanner.solving.run import load_solver, run_solver


def main(warm_up: list[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in a terminal is for the window.
    gc.set_threshold(100_000)  # Solvers make many objects, and few cycles.
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a library prints must not mix in.
    lock = threading.Lock()

    def send(order: Order, message: Message) -> None:
        message = slimmed(message, order)
        with lock:
            try:
                pickle.dump(message, channel)
                channel.flush()
            except OSError:
                pass  # The window has gone, and the end of our input is about to stop the solve.

    # Before any thread reads the input: on Windows a blocked read holds up the loading of DLLs.
    for module in warm_up:
        load_solver(module)
    orders: queue.Queue[tuple[Order, threading.Event] | None] = queue.Queue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, orders), daemon=True).start()
    while work := orders.get():
        order, stop = work
        try:
            job = Job(order.options, partial(send, order), stop)
            send(order, Finished(run_solver(order.solver, order.scenario, job)))
        except SolverError as error:
            send(order, Failed(str(error)))
        except Exception as error:
            send(order, Failed(f"The solver failed: {error!r}", traceback.format_exc()))


def _listen(stream: BinaryIO, orders: "queue.Queue[tuple[Order, threading.Event] | None]") -> None:
    stop = threading.Event()
    try:
        while True:
            message = pickle.load(stream)
            stop.set()
            if not isinstance(message, Stop):
                stop = threading.Event()
                orders.put((message, stop))
    except (EOFError, OSError, pickle.UnpicklingError):
        stop.set()
        orders.put(None)
