"""The page that leads a device from plain HTTP to HTTPS, and the certificate that it installs."""

import secrets
import tomllib
from importlib.resources import files

from django.http import Http404, HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import render
from django.urls import path
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from larrey import policies
from larrey.network import addresses, certificates
from larrey.network.addresses import Site

WORDS = tomllib.loads((files("larrey") / "trust.toml").read_text(encoding="utf-8"))


@require_safe
@never_cache
def page(request: HttpRequest) -> HttpResponse:
    site = addresses.current_site()
    nonce = secrets.token_urlsafe(16)
    language = _language(request)
    context: dict[str, object] = {
        "nonce": nonce,
        "language": language,
        "languages": {code: words["name"] for code, words in WORDS.items()},
        "words": WORDS[language],
    }
    if site and site.authority_file and not site.behind_proxy:
        context["fingerprint"] = certificates.fingerprint(site.authority_file)
    if site and site.tls and not site.behind_proxy:
        context["origins"] = _secure_origins(site, split_domain_port(request.get_host())[0])
    elif request.is_secure() or (site and site.behind_proxy):
        context["origins"] = [f"https://{request.get_host()}"]
    response = render(request, "trust.html", context)
    response["Content-Security-Policy"] = (
        f"{policies.NOTHING}; style-src 'nonce-{nonce}'; script-src 'nonce-{nonce}'; "
        "connect-src https:; img-src data:"
    )
    return response


def _language(request: HttpRequest) -> str:
    """The chosen one, or else the first of the device's that we have, as on the screens."""
    accepted = parse_accept_lang_header(request.headers.get("accept-language", ""))
    wanted = [request.GET.get("language", ""), *(tag.partition("-")[0] for tag, _ in accepted)]
    return next((code for code in wanted if code in WORDS), "en")


def _secure_origins(site: Site, host: str) -> list[str]:
    """Where the device may go on to: the best first, and the surest last."""
    here = site.origin(host.strip("[]"))
    if here in (site.local_url, site.origin("localhost")):
        return [here]
    if here not in site.origins:
        return site.origins or [site.local_url]
    return list(dict.fromkeys([site.origins[0], here]))


@require_safe
@never_cache
def authority(request: HttpRequest) -> HttpResponse:
    site = addresses.current_site()
    if not (site and site.authority_file):
        raise Http404("This server is not using a certificate authority of its own.")
    return HttpResponse(
        site.authority_file.read_bytes(),
        # This type makes iOS offer the file as a profile.
        content_type="application/x-x509-ca-cert",
        headers={"Content-Disposition": 'attachment; filename="larrey-ca.crt"'},
    )


urlpatterns = [path("trust", page), path("trust/larrey-ca.crt", authority)]
