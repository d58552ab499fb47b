from django.urls import include, path

from specimens.admin import site

api = [
    path("", include("specimens.review.api_urls")),
    path("", include("specimens.exchange.api_urls")),
    path("", include("specimens.attachments.api_urls")),
    path("", include("specimens.papers.api_urls")),
    path("", include("specimens.api.urls")),
    path("", include("evaluation.building_check.api_urls")),
    path("", include("evaluation.api.urls")),
]

urlpatterns = [
    path("api/v1/", include(api)),  # first, since its prefix is ruled out at once; the pages are tried one by one
    path("", include("rcdb.accounts.urls")),
    path("", include("rcdb.operations.urls")),
    path("", include("rcdb.help.urls")),
    path("", include("specimens.review.urls")),
    path("", include("specimens.exchange.urls")),
    path("", include("specimens.attachments.urls")),
    path("", include("evaluation.building_check.urls")),
    path("", include("evaluation.pages.urls")),
    path("admin/", site.urls),  # after the accounts, which add their pages to it
]

handler400 = "rcdb.operations.errors.bad_request"
handler403 = "rcdb.operations.errors.forbidden"
handler404 = "rcdb.operations.errors.not_found"
handler500 = "rcdb.operations.errors.server_error"
