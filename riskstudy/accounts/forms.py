from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import PasswordChangeForm, UserCreationForm
from django.contrib.auth.models import AbstractBaseUser, AnonymousUser
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from riskstudy.accounts.models import User
from riskstudy.web.forms import Form, LineField

ADDRESS_HELP = _("Optional. It is used only to send you a link if you forget your password.")


class JoinForm(UserCreationForm, Form):
    class Meta:
        model = User
        fields = ["username", "email"]
        help_texts = {
            "username": _("Letters and digits, with no spaces. Colleagues add you to a study by this name."),
            "email": ADDRESS_HELP,
        }


class _AsksOwnPassword(Form):
    def __init__(self, *arguments: Any, request: HttpRequest, **options: Any) -> None:
        self.request = request
        super().__init__(*arguments, **options)

    @property
    def owner(self) -> AbstractBaseUser | AnonymousUser:
        return self.request.user

    def own_password(self, field: str) -> str:
        """Checked as at sign-in, so that wrong guesses from an unattended browser are counted and slowed too."""
        password: str = self.cleaned_data[field]
        if authenticate(self.request, username=self.owner.get_username(), password=password) is None:
            raise forms.ValidationError(_("This is not your password."))
        return password


class PasswordForm(_AsksOwnPassword, PasswordChangeForm):
    def clean_old_password(self) -> str:
        return self.own_password("old_password")


class AddressForm(_AsksOwnPassword):
    """It asks for the password, since whoever has the address can set a new one."""

    email = forms.EmailField(label=_("Email address"), help_text=ADDRESS_HELP, required=False, max_length=254)
    password = forms.CharField(label=_("Password"), strip=False, widget=forms.PasswordInput)

    def clean_password(self) -> str:
        return self.own_password("password")


class SignInAgainForm(_AsksOwnPassword):
    password = forms.CharField(
        label=_("Password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password", "autofocus": True}),
    )

    def __init__(self, *arguments: Any, user: User, **options: Any) -> None:
        self.user = user
        super().__init__(*arguments, **options)

    @property
    def owner(self) -> User:
        return self.user

    def clean_password(self) -> str:
        return self.own_password("password")


class ForgottenForm(Form):
    name_or_address = LineField(label=_("User name or mail address"), max_length=254)


class TokenForm(Form):
    name = LineField(label=_("What is the token for?"), max_length=100)
    days = forms.TypedChoiceField(
        label=_("When does it expire?"),
        choices=[
            ("", _("Never")),
            (1, _("In a day")),
            (7, _("In a week")),
            (30, _("In 30 days")),
            (90, _("In 90 days")),
            (365, _("In a year")),
        ],
        coerce=int,
        empty_value=None,
        required=False,
    )
    is_read_only = forms.BooleanField(
        label=_("Read-only"),
        help_text=_("It reads studies and results, but changes and starts nothing."),
        required=False,
    )
