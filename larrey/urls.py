from django.urls import URLPattern, URLResolver, include, path, re_path
from drf_spectacular.views import SpectacularSwaggerSplitView

from health import api as health
from larrey import views
from transport.positions import track

# The schema holds nothing that the source code does not.
OPEN: dict[str, list[type]] = {"authentication_classes": [], "permission_classes": []}

api: list[URLPattern | URLResolver] = [
    path("", include("accounts.urls")),
    path("", include("maps.urls")),
    path("", include("incidents.urls")),
    path("", include("triage.urls")),
    path("", include("triage.guided.urls")),
    path("", include("tags.urls")),
    path("", include("transport.urls")),
    path("", include("alerts.urls")),
    path("", include("alerts.parcels.urls")),
    path("", include("exchange.urls")),
    path("", include("alerts.services.urls")),
    path("", include("exchange.webhooks.urls")),
    path("", include("reports.urls")),
    path("", include("uplink.urls")),
    path("", include("backups.urls")),
    path("", include("exercise.urls")),
    path("site/doctor", health.DoctorView.as_view()),
    path("site", views.SiteView.as_view()),
    path("site/addresses", views.AddressesView.as_view()),
    path("openapi.json", views.schema, name="schema"),
    path("docs", SpectacularSwaggerSplitView.as_view(template_name="api_docs.html", **OPEN)),
]

urlpatterns = [
    path("api/v1/", include(api)),
    path("healthz", health.health),
    path("metrics", health.scrape),
    path("track", track.view),
    path("", include("larrey.trust")),
    re_path(
        r"^(?:(?:join|setup|respond|command|accounts|tags|protocols|device|doctor|backup|webhooks|uplink|alerts|systems|isan|demo|crew|hospital|fleet|station|map)(?:/.*)?)?$",
        views.app,
    ),
]

handler400 = views.bad_request
handler404 = views.not_found
handler500 = views.failed
