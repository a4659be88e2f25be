import base64
import ssl
import subprocess
from http.client import HTTPSConnection

import fishdash
from benchmarks.tools.servers import gunicorn, running
from tests.support import ROOT, eventually, free_port, program


def proxy_settings(directory, port, upstream):
    """The shipped file, with only its ports and paths changed."""
    site = (
        (ROOT / "deploy" / "nginx.conf").read_text().replace("/etc/nginx/fishdash", str(directory))
    )
    site = site.replace("listen 443", f"listen 127.0.0.1:{port}").replace(":8050", f":{upstream}")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    folders = " ".join(f"{kind}_temp_path {directory}/{kind};" for kind in kinds)
    head = f"daemon off; master_process off; pid {directory}/pid; events {{}}"
    (directory / "nginx.conf").write_text(f"{head} http {{ access_log off; {folders}\n{site} }}")
    (directory / "users").write_text("manager:{PLAIN}cod\n")
    keys = ["-keyout", "key.pem", "-out", "certificate.pem", "-subj", "/CN=127.0.0.1", "-nodes"]
    make = [program("openssl"), "req", "-x509", "-newkey", "rsa:2048", *keys]
    subprocess.run(make, cwd=directory, check=True, capture_output=True)
    return directory / "nginx.conf"


def test_under_a_prefix_with_tls_and_sign_in_and_through_a_restart(page, tmp_path):
    port, upstream = free_port(), free_port()
    nginx = [program("nginx"), "-e", "stderr", "-c", proxy_settings(tmp_path, port, upstream)]
    settings = {"FISHDASH_URL_PREFIX": "fishdash", "WEB_CONCURRENCY": 1}
    password = {"Authorization": f"Basic {base64.b64encode(b'manager:cod').decode()}"}
    page.driver.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": True})
    page.driver.execute_cdp_cmd("Network.enable", {})
    page.driver.execute_cdp_cmd("Network.setExtraHTTPHeaders", {"headers": password})
    page.address = f"https://127.0.0.1:{port}/fishdash"
    with running(nginx, log=tmp_path / "nginx.log"):
        with gunicorn(tmp_path, upstream, **settings):
            stranger = HTTPSConnection("127.0.0.1", port, context=ssl._create_unverified_context())
            stranger.request("GET", "/fishdash/")
            assert stranger.getresponse().status == 401
            page.open("", until=None)
            page.click(".start [href=your-data]")
            page.click("[data-example]")
            page.shows("#fit-results", "MSY is about 5,900 t")
            page.click("nav [href=multispecies]")
            page.shows("#answer", fishdash.solve("multispecies").answer)
            assert page.driver.current_url.startswith(f"{page.address}/multispecies?preset=")
            assert page.console_errors() == []
        page.errors_expected = True
        page.type("price_factor", 1.5)
        eventually(lambda: "502" in str(page.console_errors()))
        with gunicorn(tmp_path, upstream, **settings):
            wanted = fishdash.solve("multispecies", price_factor=1.5).answer
            eventually(lambda: page.text("#answer") == wanted or page.state() == "halted")
            if page.state() == "halted":  # The restart outlasted the page's own tries.
                page.click("#retry")
            page.shows("#answer", wanted)
            assert page.downloaded("#download-csv", "multispecies-policy.csv").stat().st_size > 500
