from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from riskstudy.accounts import lapses, views

urlpatterns = [
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-in/again/", lapses.sign_in_again, name="sign-in-again"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="sign-out"),
    path("join/<str:token>/", views.join, name="join"),
    path("reset/", views.password_forgotten, name="password-forgotten"),
    path("reset/<uidb64>/<token>/", views.PasswordReset.as_view(), name="password-reset"),
    path("account/address/", views.mail_address, name="mail-address"),
    path("account/", views.account, name="account"),
    path("account/password/", views.PasswordChange.as_view(), name="password"),
    path("account/tokens/<int:token_id>/revoke/", views.token_revoke, name="token-revoke"),
    path("account/invite/", views.invite_colleague, name="invite-colleague"),
]
