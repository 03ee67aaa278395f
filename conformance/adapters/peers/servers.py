"""Starts Debian's HTTP/2 servers, each on a free port of 127.0.0.1 and with files of its own."""
import contextlib
import os
import pathlib
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Optional

HERE = pathlib.Path(__file__).resolve().parent
# Debian keeps its servers where only root's PATH looks.
ENVIRONMENT = {**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin"}


@dataclass
class Site:
    port: int
    folder: pathlib.Path  # It holds index.html.
    backend: Optional[int] = None  # The port to be a proxy to. Without one, it answers by itself.

    def configuration(self, *lines: str) -> str:
        path = self.folder / "server.conf"
        path.write_text("".join(line + "\n" for line in lines))
        return str(path)


def nghttpd(site: Site) -> list[str]:
    return ["nghttpd", "--no-tls", "-a", "127.0.0.1", "-d", str(site.folder), str(site.port)]


def nghttpd_with_tls(site: Site) -> list[str]:
    key, certificate = str(site.folder / "key.pem"), str(site.folder / "certificate.pem")
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "1",
                    "-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost",
                    "-keyout", key, "-out", certificate], check=True, capture_output=True)
    return [word for word in nghttpd(site) if word != "--no-tls"] + [key, certificate]


def nghttpx(site: Site) -> list[str]:
    # It cannot answer by itself, but for its health check.
    backend = f"127.0.0.1,{site.backend}" if site.backend else "127.0.0.1,1"
    mode = "" if site.backend else ";healthmon"
    return ["nghttpx", "--conf", os.devnull, "--single-process", "--backend", backend,
            "--frontend", f"127.0.0.1,{site.port};no-tls{mode}"]


def nginx(site: Site) -> list[str]:
    action = f"proxy_pass http://127.0.0.1:{site.backend}" if site.backend else 'return 200 "Hello"'
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    return ["nginx", "-p", str(site.folder), "-e", "stderr", "-c", site.configuration(
        "daemon off;", "master_process off;", "pid server.pid;", "error_log stderr crit;",
        "events {}", "http {", "access_log off;", *(f"{kind}_temp_path spool;" for kind in kinds),
        f"server {{ listen 127.0.0.1:{site.port} http2; location / {{ {action}; }} }}", "}")]


def haproxy(site: Site) -> list[str]:
    action = (f"server ours 127.0.0.1:{site.backend}" if site.backend else
              "http-request return status 200 content-type text/plain string Hello")
    return ["haproxy", "-db", "-f", site.configuration(
        "listen only", "mode http", f"bind 127.0.0.1:{site.port} proto h2", action,
        *(f"timeout {kind} 30s" for kind in ("client", "connect", "server")))]


def h2o(site: Site) -> list[str]:
    action = (f"proxy.reverse.url: http://127.0.0.1:{site.backend}/" if site.backend else
              f"file.dir: {site.folder}")
    return ["h2o", "-c", site.configuration(
        "num-threads: 1", "listen:", "  host: 127.0.0.1", f"  port: {site.port}",
        "hosts:", "  any:", "    paths:", "      /:", f"        {action}")]


def apache(site: Site) -> list[str]:
    modules = ("mpm_event", "authz_core", "dir", "http2", "proxy", "proxy_http")
    action = (f"ProxyPass / http://127.0.0.1:{site.backend}/ retry=0" if site.backend else
              "DirectoryIndex index.html")
    return ["apache2", "-DFOREGROUND", "-d", str(site.folder), "-f", site.configuration(
        *(f"LoadModule {name}_module /usr/lib/apache2/modules/mod_{name}.so" for name in modules),
        f"Listen 127.0.0.1:{site.port}", "ServerName localhost", "Protocols h2c", "H2Direct on",
        "User nobody", "Group nogroup", "PidFile server.pid", "ErrorLog /dev/null",
        f"DocumentRoot {site.folder}", action)]


def node(site: Site) -> list[str]:
    return ["node", str(HERE / "node_server.js"), str(site.port)]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def running(command_for: Callable[[Site], list[str]], as_proxy: bool = False) -> Iterator[Site]:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        os.chmod(folder, 0o755)  # Some servers stop being root.
        site = Site(free_port(), pathlib.Path(folder), free_port() if as_proxy else None)
        (site.folder / "index.html").write_text("Hello\n")
        command = command_for(site)
        with subprocess.Popen(command, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=log,
                              stderr=log, start_new_session=True) as process:
            try:
                deadline = time.monotonic() + 30
                while not is_listening(site.port):
                    if process.poll() is not None or time.monotonic() > deadline:
                        log.seek(0)
                        raise RuntimeError(f"{command[0]} does not start:\n{log.read()}")
                    time.sleep(0.02)
                yield site
            finally:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
