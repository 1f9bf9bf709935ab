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

from spade_core.experiments.plan import Plan
from spade_core.experiments.runner import Status, run_plan
from spade_core.locations import data_folder, default_store
from spade_core.plugins.kit import Kit

FORMAT = 1
BEAT_SECONDS, SILENCE_SECONDS = 0.3, 15
RUNNING, DONE, CANCELLED, STOPPED = "running", "done", "cancelled", "stopped"
SILENT = "It ended without a word: it was killed, the computer restarted, or the disk is full."


class Job:
    def __init__(self, folder: Path) -> None:
        described = json.loads((folder / "job.json").read_text(encoding="utf-8"))
        if described["format"] > FORMAT:
            raise ValueError(f"{folder} is from a newer release")
        self.folder, self.id = folder, folder.name
        self.title, self.plan = described["title"], Plan.restore(described["plan"])

    @classmethod
    def of(cls, plan: Plan) -> "Job | None":
        return find(_id(plan))

    @classmethod
    def launch(cls, plan: Plan, title: str) -> "Job":
        """One plan is one job, so launching it again resumes it, or leaves it running."""
        named = plan.plugins()
        plugins = Kit.of(named).packed if named else None
        job = cls._listed(plan, title)
        if job.state()[0] != RUNNING:
            (job.folder / "cancel").unlink(missing_ok=True)
            job._report(RUNNING, Status(plan.total))
            job._spawn(plugins)
        return job

    @classmethod
    def list_as_done(cls, plan: Plan, title: str, status: Status) -> None:
        """For an experiment that the command line has run into the default store."""
        cls._listed(plan, title)._report(DONE, status)

    @classmethod
    def _listed(cls, plan: Plan, title: str) -> "Job":
        folder = _jobs() / _id(plan)
        folder.mkdir(parents=True, exist_ok=True)
        _write(folder / "job.json", {"format": FORMAT, "title": title, "plan": plan})
        return cls(folder)

    def state(self) -> tuple[str, Status]:
        try:
            path = self.folder / "status.json"
            silence = time.time() - path.stat().st_mtime
            found = json.loads(path.read_text(encoding="utf-8"))
        except (OSError, ValueError):
            return STOPPED, Status(self.plan.total)
        state, status = found["state"], Status(**found["status"])
        if state == RUNNING and silence > SILENCE_SECONDS:
            status.notes.append(SILENT)
            return STOPPED, status
        return state, status

    def cancel(self) -> None:
        (self.folder / "cancel").touch()

    def _spawn(self, plugins: bytes | None) -> None:
        with (self.folder / "log.txt").open("wb") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", __name__, str(self.folder), str(default_store().absolute())],
                # The package may be a checkout that is not installed.
                cwd=Path(__file__).parents[2],
                stdin=subprocess.PIPE if plugins else subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        threading.Thread(target=process.communicate, args=(plugins,), daemon=True).start()

    def _report(self, state: str, status: Status) -> None:
        _write(self.folder / "status.json", {"state": state, "status": asdict(status)})

    def _work(self, store: Path) -> None:
        """What the job's own process does."""
        latest, over = [Status(self.plan.total)], threading.Event()

        def beat() -> None:
            while not over.wait(BEAT_SECONDS):
                with suppress(OSError):
                    self._report(RUNNING, latest[0])
                if (self.folder / "cancel").exists():
                    _thread.interrupt_main()
                    return

        heart = threading.Thread(target=beat)
        state = STOPPED
        try:
            heart.start()
            kit = Kit(packed=sys.stdin.buffer.read()) if self.plan.plugins() else None
            self.plan.fetch_data()
            run_plan(self.plan, store, watch=lambda status: latest.__setitem__(0, status), kit=kit)
            state = DONE
        except KeyboardInterrupt:
            state = CANCELLED
        except (OSError, ValueError) as error:
            latest[0].notes.append(str(error))
        finally:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            over.set()
            heart.join()
            self._report(state, latest[0])


def find(name: str) -> Job | None:
    with suppress(OSError, ValueError, KeyError):
        return Job(_jobs() / name) if name.isalnum() else None
    return None


def recent() -> list[Job]:
    """The newest first."""
    files = sorted(_jobs().glob("*/job.json"), key=lambda path: -path.stat().st_mtime)
    return [job for path in files if (job := find(path.parent.name))]


def _jobs() -> Path:
    return data_folder().absolute() / "jobs"


def _id(plan: Plan) -> str:
    return "j" + hashlib.sha256(json.dumps(plan).encode()).hexdigest()[:11]


def _write(path: Path, content: dict[str, Any]) -> None:
    """A reader sees the old file or the new one, never half of one."""
    draft = path.with_suffix(f".{os.getpid()}-{threading.get_ident()}")
    draft.write_text(json.dumps(content), encoding="utf-8")
    draft.replace(path)


if __name__ == "__main__":
    # A server in the background passes on a SIGINT that is ignored, and Cancel relies on it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if sys.platform != "win32":
        os.nice(5)  # the app's pages come first
    Job(Path(sys.argv[1]))._work(Path(sys.argv[2]))
