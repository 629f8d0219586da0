"""The page that leads a device from plain HTTP to HTTPS, and the certificate that it installs."""

import secrets

from django.http import Http404, HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from larrey import policies
from larrey.network import addresses, certificates
from larrey.network.addresses import Site


@require_safe
@never_cache
def page(request: HttpRequest) -> HttpResponse:
    site = addresses.current_site()
    nonce = secrets.token_urlsafe(16)
    context: dict[str, object] = {"nonce": nonce}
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
