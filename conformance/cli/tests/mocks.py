"""What the tests need to use mock_adapter.py."""
import pathlib
import shlex
import sys

GET = {"wire": "82", "headers": [{":method": "GET"}]}
PROVOCATION = {"wire": "84", "headers": [{":path": "/"}]}


def mock(mode):
    script = pathlib.Path(__file__).resolve().with_name("mock_adapter.py")
    # -E, since PYTHONUNBUFFERED would flush for it.
    return ["--impl", shlex.join([sys.executable, "-E", "-S", str(script), mode])]
