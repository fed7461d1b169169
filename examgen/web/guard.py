"""Who may talk to the desk: a browser on this machine that knows the secret, from the desk's own pages."""

import hmac
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Response

LOOPBACK = "127.0.0.1"
_POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
_REFUSAL = (
    "Open the address that examgen desk printed; it is a new one each time.\n"
    "examgen desk komutunun yazdığı adresi açınız; adres her seferinde değişir.\n"
)


class Guard:
    """Passes on a request under /SECRET/, with that as the root of the application. Refuses all else."""

    def __init__(self, application: WSGIApplication, secret: str, port: int) -> None:
        self._application = application
        self._secret = secret
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")}

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        secret, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if not (self._is_from_here(environ) and hmac.compare_digest(secret.encode(), self._secret.encode())):
            start_response("403 Forbidden", [("Content-Type", "text/plain; charset=utf-8")])
            return [_REFUSAL.encode()]
        return self._application(environ | {"SCRIPT_NAME": f"/{secret}", "PATH_INFO": slash + rest}, start_response)

    def _is_from_here(self, environ: WSGIEnvironment) -> bool:
        """Another Host is a site whose name has been pointed at this machine; another Origin is that site's page."""
        host = environ.get("HTTP_HOST")
        return host in self._hosts and environ.get("HTTP_ORIGIN") in (None, f"http://{host}")


def protect(response: Response) -> Response:
    """No page loads from elsewhere, tells its address to anyone, or stays in the browser's cache."""
    if response.mimetype != "application/pdf":  # the policy would stop the browser's own viewer
        response.headers.setdefault("Content-Security-Policy", _POLICY)
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    response.headers["Cache-Control"] = "no-store"
    return response
