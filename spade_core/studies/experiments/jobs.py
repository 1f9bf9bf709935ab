"""An experiment in a process of its own, which outlives the tab and the server that started it.

A job is a folder. The process rewrites `status.json` there as a heartbeat, and stops when a file
named `cancel` appears, so nobody needs to know its process id. Plug-ins reach it through a pipe
from the process that starts it, and never from the folder.
"""

import _thread
import hashlib
import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from spade_core.base import files
from spade_core.base.locations import data_folder, store_in
from spade_core.base.plugins.transport import PluginBundle
from spade_core.studies.experiments.plan import Plan
from spade_core.studies.experiments.runner import Status, Turn, run_plan

FORMAT = 1
BEAT_SECONDS, SILENCE_SECONDS = 0.3, 15
RUNNING, DONE, CANCELLED, STOPPED = "running", "done", "cancelled", "stopped"
# On a shared server, before and between its turns.
QUEUED = "queued"
# The queue's folder, beside that of the visitors' homes.
TICKETS = "queue"
ACTIVE = RUNNING, QUEUED
SILENT = "It ended without a word: it was killed, the computer restarted, or the disk is full."
# Windows ends every process of a console that closes, so a job gets a hidden one of its own. With
# none at all, each of its workers would open a window.
WINDOWS_FLAGS = "CREATE_NEW_PROCESS_GROUP", "CREATE_NO_WINDOW"


class Job:
    """A job's folder. It lies in its owner's `home`, which is by default the data folder."""

    def __init__(self, folder: Path) -> None:
        described = json.loads(files.read(folder / "job.json"))
        if described["format"] > FORMAT:
            raise ValueError(f"{folder} is from a newer release")
        self.folder, self.id, self.home = folder, folder.name, folder.parents[1]
        self.title, self.plan = described["title"], Plan.restore(described["plan"])

    @classmethod
    def of(cls, plan: Plan, home: Path | None = None) -> "Job | None":
        return find(_id(plan), home)

    @classmethod
    def launch(cls, plan: Plan, title: str) -> "Job":
        """Start the plan's job, or resume it, unless it is running."""
        plugins = _packed(plan)
        job = cls._listed(plan, title)
        if not job.active:
            job._begin(RUNNING)
            process = job._spawn(plugins)
            threading.Thread(target=process.communicate, args=(plugins,), daemon=True).start()
        return job

    @classmethod
    def queued(cls, plan: Plan, title: str, home: Path) -> "Job":
        """The plan's job, which does nothing until it is given a turn."""
        _packed(plan)  # to find out now whether its plug-ins can be sent
        job = cls._listed(plan, title, home)
        job._begin(QUEUED)
        return job

    @classmethod
    def list_as_done(cls, plan: Plan, title: str, status: Status) -> None:
        """List an experiment that the command line has run into the default store."""
        cls._listed(plan, title)._report(DONE, status)

    @classmethod
    def _listed(cls, plan: Plan, title: str, home: Path | None = None) -> "Job":
        folder = _jobs(home) / _id(plan)
        folder.mkdir(parents=True, exist_ok=True)
        _write(folder / "job.json", {"format": FORMAT, "title": title, "plan": plan})
        return cls(folder)

    def state(self) -> tuple[str, Status]:
        try:
            path = self.folder / "status.json"
            found = json.loads(files.read(path))
            silence = time.time() - path.stat().st_mtime
        except (OSError, ValueError):
            return STOPPED, Status(self.plan.total)
        state, status = found["state"], Status(**found["status"])
        if state == RUNNING and silence > SILENCE_SECONDS:
            # In a queue, it was killed with the server that gave it its turn. It gets another.
            state = QUEUED if self.ticket.exists() else STOPPED
            status.notes += [SILENT] * (state == STOPPED)
        return CANCELLED if state == QUEUED and self._cancelled else state, status

    @property
    def ticket(self) -> Path:
        """The file that keeps its place in a shared server's queue."""
        return self.home.parent.parent / TICKETS / f"{self.home.name}-{self.id}"

    @property
    def active(self) -> bool:
        return self.state()[0] in ACTIVE

    def cancel(self) -> None:
        with suppress(FileNotFoundError):
            (self.folder / "cancel").touch()

    def stop(self, reason: str) -> None:
        """Mark a job that has no process as stopped."""
        status = self.state()[1]
        status.notes.append(reason)
        with suppress(FileNotFoundError):
            self._report(STOPPED, status)

    def take_turn(self, seconds: float, longest: float) -> None:
        """Make runs on one core for about so long, and wait for that."""
        plugins = _packed(self.plan)
        self._report(RUNNING, self.state()[1])
        process = self._spawn(plugins, str(seconds), OPENBLAS_NUM_THREADS="1")
        try:
            process.communicate(plugins, longest)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
            self.stop(f"One of its runs took over {longest:g} s, which this server does not allow.")
        # It ended by itself, and would again if it kept its place in the queue.
        if process.returncode and self.active:
            self.stop(SILENT)

    @property
    def _cancelled(self) -> bool:
        return (self.folder / "cancel").exists() or not self.folder.exists()

    def _begin(self, state: str) -> None:
        (self.folder / "cancel").unlink(missing_ok=True)
        self._report(state, Status(self.plan.total))

    def _spawn(self, plugins: bytes | None, *arguments: str, **env: str) -> subprocess.Popen[bytes]:
        with (self.folder / "log.txt").open("wb") as log:
            return subprocess.Popen(
                [sys.executable, "-m", __name__, str(self.folder), *arguments],
                # The package may be a checkout that is not installed.
                cwd=Path(__file__).parents[3],
                env=os.environ | env,
                stdin=subprocess.PIPE if plugins else subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                creationflags=sum(getattr(subprocess, flag, 0) for flag in WINDOWS_FLAGS),
            )

    def _report(self, state: str, status: Status) -> None:
        _write(self.folder / "status.json", {"state": state, "status": asdict(status)})

    def _work(self, seconds: float | None = None) -> None:
        """What the job's own process does: all of its runs, or a turn of so many seconds."""
        latest, over = self.state()[1], threading.Event()
        turn = None if seconds is None else Turn(seconds, latest)

        def watch(status: Status) -> None:
            nonlocal latest
            latest = status

        def beat() -> None:
            while not over.wait(BEAT_SECONDS):
                with suppress(OSError):
                    self._report(RUNNING, latest)
                if self._cancelled:
                    _thread.interrupt_main()
                    return

        heart = threading.Thread(target=beat)
        state = STOPPED
        try:
            heart.start()
            bundle = PluginBundle(packed=sys.stdin.buffer.read()) if self.plan.plugins() else None
            self.plan.fetch_data()
            cores = 1 if turn else None
            run_plan(self.plan, store_in(self.home), cores, watch=watch, bundle=bundle, turn=turn)
            state = DONE if latest.settled >= latest.total else QUEUED
        except KeyboardInterrupt:
            state = CANCELLED
        except (OSError, ValueError) as error:
            latest.notes.append(str(error))
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            over.set()
            heart.join()
            self._report(state, latest)


def find(name: str, home: Path | None = None) -> Job | None:
    with suppress(OSError, ValueError, KeyError):
        return Job(_jobs(home) / name) if name.isalnum() else None
    return None


def recent(home: Path | None = None) -> list[Job]:
    """The jobs, newest first."""
    listed = sorted(_jobs(home).glob("*/job.json"), key=lambda path: -path.stat().st_mtime)
    return [job for path in listed if (job := find(path.parent.name, home))]


def _jobs(home: Path | None) -> Path:
    return (home or data_folder()).absolute() / "jobs"


def _id(plan: Plan) -> str:
    return "j" + hashlib.sha256(json.dumps(plan).encode()).hexdigest()[:11]


def _packed(plan: Plan) -> bytes | None:
    named = plan.plugins()
    return PluginBundle.of(named).packed if named else None


def _write(path: Path, content: dict[str, Any]) -> None:
    files.write(path, json.dumps(content).encode())


if __name__ == "__main__":
    # A server in the background passes on a SIGINT that is ignored, and Cancel relies on it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if sys.platform != "win32":
        os.nice(5)  # the app's pages come first
    Job(Path(sys.argv[1]))._work(*map(float, sys.argv[2:]))
