"""Input: takes events from the knob, or from USB, to the screen on top."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rhotector.drivers.knob import Knob
    from rhotector.storage.settings import Settings
    from rhotector.ui.access import Access
    from rhotector.ui.navigator import Navigator
    from rhotector.ui.power import Power


class Controls:
    def __init__(
        self,
        nav: "Navigator",
        settings: "Settings",
        knob: "Knob",
        power: "Power",
        access: "Access",
    ) -> None:
        self._nav, self._settings, self._power, self._access = nav, settings, power, access
        self.knob = knob
        self.events: list[int | str] = []  # detents, "push", "hold", "back", "home" or "both"
        self._turned_ms = time.ticks_ms()

    def arrange(self) -> None:
        self.knob.half_steps = self._settings["knob_steps"] == 2

    def poll(self) -> None:
        knob, events = self.knob, self.events
        count = len(events)
        knob.poll(events)
        detents = events[count] if len(events) > count else ""
        if isinstance(detents, int):
            now_ms = time.ticks_ms()
            each_ms = abs(time.ticks_diff(now_ms, self._turned_ms)) // abs(detents)
            self._turned_ms = now_ms
            self._nav.speedup = 5 if each_ms < 15 else 2 if each_ms < 30 else 1
            if self._settings["knob_direction"] == "reversed":
                events[count] = -detents

    def step(self) -> None:
        """Takes the oldest of `events`."""
        nav, event = self._nav, self.events.pop(0)
        pressed = isinstance(event, str)
        only_wakes = self._power.asleep or (pressed and self._access.paused)
        if pressed:
            self._access.paused = False
        self._power.wake()
        nav.toast_text = ""
        nav.redraw()
        if event == "both":  # from anywhere, for someone who cannot read the screen
            nav.go_home()
            nav.open("screens.display")
        elif only_wakes:
            pass
        elif isinstance(event, int):
            nav.screen.turn(event)
            nav.speedup = 1
        elif event == "home":
            nav.go_home()
        else:
            getattr(nav.screen, event)()
