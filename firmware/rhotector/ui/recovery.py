"""Recovery from errors: each ends in a message, and the instrument carries on."""

import time

from rhotector import modules
from rhotector.compat import const
from rhotector.drawing.units import sentence
from rhotector.errors import RhotectorError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rhotector.storage.files import Storage
    from rhotector.ui.navigator import Navigator
    from rhotector.ui.reader import Reader
    from rhotector.ui.view import View
    from rhotector.ui.worker import Worker

_MOST_FRESH_STARTS = const(3)
_FORGOTTEN_MS = const(600_000)  # longer than any job, which could otherwise begin again for ever


class Recovery:
    def __init__(
        self,
        nav: "Navigator",
        reader: "Reader",
        view: "View",
        worker: "Worker",
        storage: "Storage",
    ) -> None:
        self._nav, self._reader, self._view, self._worker = nav, reader, view, worker
        self._storage = storage
        self._reported = 0  # of the storage's notices
        self.crash: Exception | None = None  # the last unexpected error
        self.fresh_starts = self._fresh_ms = 0  # since the last input, and when the last was

    def start_afresh(self, error: MemoryError) -> None:
        """The free heap may only be in too many pieces. All that can be made again is let go."""
        now_ms = time.ticks_ms()
        recent = abs(time.ticks_diff(now_ms, self._fresh_ms)) < _FORGOTTEN_MS
        self.fresh_starts, self._fresh_ms = self.fresh_starts * recent + 1, now_ms
        if self.fresh_starts > _MOST_FRESH_STARTS:
            return self.recover(error)
        self._view.forget()
        self._worker.stop()
        self._nav.entering = True
        return modules.tidy()

    def recover(self, error: Exception) -> None:
        nav = self._nav
        self._view.drawing = None
        self._worker.stop()
        if isinstance(error, RhotectorError):
            nav.message("Cannot do that", sentence(error.message))
            return
        self.crash = error
        if isinstance(error, MemoryError):
            self._reader.frozen = None
            nav.go_home()
            modules.tidy()
            nav.message("Out of memory", "The screens were closed. Nothing stored was lost.")
        else:
            nav.close()
            text = "%s: %s\n\nThat screen was closed, and the instrument carries on."
            nav.message("Unexpected error", text % (type(error).__name__, error))

    def report_hang(self) -> None:
        text = "The firmware hung, so the instrument restarted itself"
        self._storage.notices.insert(0, text)  # for USB
        self._reported += 1
        self._nav.message("Restarted", text + ". Nothing stored was lost.")

    def report_notices(self) -> None:
        notices = self._storage.notices
        if len(notices) > self._reported:
            text = "\n".join(notice + "." for notice in notices[self._reported :])
            self._nav.message("Damaged file", text)
        self._reported = len(notices)
