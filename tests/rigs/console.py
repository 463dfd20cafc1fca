"""The shell's framing, for rigs that provide `write(data)` and `read_until(marker)`."""

import json

from rhotector_host.sim.loads import parse_load

PROMPT = b"ch> "


class ShellError(Exception):
    def __init__(self, code, message):
        super().__init__(code, message)  # both, so that it can cross to another process
        self.code = code

    def __str__(self):
        return ": ".join(self.args)


class Console:
    def command(self, text):
        """The result lines of one shell command. Raises ShellError if it fails."""
        echo = text.encode() + b"\r\n"
        self.write(text.encode() + b"\r")
        self.read_until(echo)
        lines = self.read_until(PROMPT).removesuffix(PROMPT).decode().splitlines()
        if lines and lines[-1].startswith("error: "):
            error = ShellError(*lines[-1].split(": ", 2)[1:])
            error.add_note("\n".join(lines[-12:-1]))
            raise error
        return lines

    def calibrate(self, start_hz, stop_hz, points):
        """Open, short and load over a span, as a user would. Leaves the last one connected."""
        begun = json.loads(self.command(f"cal begin {start_hz} {stop_hz} {points}")[0])
        for standard in begun["standards"]:
            self.connect(standard["name"])
            self.command(f"cal measure {standard['name']}")
        return json.loads(self.command("cal save")[-1])

    def measure(self, start_hz, stop_hz, points, options=""):
        """The frequencies of a sweep, and Γ at each."""
        lines = self.command(f"measure {start_hz} {stop_hz} {points} {options}".strip())
        rows = [line.split() for line in lines[1:]]
        assert not [row for row in rows if row[1] == "failed"], lines
        return [int(row[0]) for row in rows], [complex(*map(float, row[1:])) for row in rows]

    def connect(self, load):
        """Puts a load, or the text naming one, on the antenna port."""
        self.hardware.load = parse_load(load) if isinstance(load, str) else load
