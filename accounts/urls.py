from django.urls import path

from accounts import api

urlpatterns = [
    path("session", api.SessionView.as_view()),
    path("session/password", api.PasswordView.as_view()),
    path("setup", api.FirstAdminView.as_view()),
    path("accounts", api.AccountsView.as_view()),
    path("accounts/<uuid:account_id>", api.AccountView.as_view()),
    path("accounts/<uuid:account_id>/tokens", api.AccountTokensView.as_view()),
    path("tokens/<uuid:token_id>", api.TokenView.as_view()),
]
