import uuid
from typing import ClassVar, Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q
from django.utils import timezone

from accounts.roles import Role


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=User.normalize_username(username or ""))

    def create_superuser(self, username: str, password: str | None = None) -> "User":
        """What `createsuperuser` calls."""
        user = User(username=User.normalize_username(username), name=username, role=Role.ADMIN)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    username = models.CharField(max_length=80, unique=True)
    name = models.CharField(max_length=80, help_text="Shown as the author of their events.")
    role = models.CharField(max_length=16, choices=Role)
    is_guest = models.BooleanField(default=False, help_text="Came in with a join code.")
    is_active = models.BooleanField(default=True)
    created_at = models.DateTimeField(default=timezone.now)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"

    @classmethod
    def normalize_username(cls, username: str) -> str:
        # A tablet's keyboard capitalises the first letter unasked.
        return super().normalize_username(username).strip().lower()


class TokenQuerySet(models.QuerySet["Token"]):
    def valid(self) -> Self:
        unexpired = Q(expires_at=None) | Q(expires_at__gt=timezone.now())
        return self.filter(unexpired, revoked_at=None, user__is_active=True)


class Token(models.Model):
    """A credential. A program sends it as a bearer token; a browser keeps it in a cookie."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    digest = models.CharField(max_length=64, unique=True, help_text="SHA-256 of the secret.")
    label = models.CharField(max_length=80, blank=True)
    in_browser = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    objects = TokenQuerySet.as_manager()

    def __str__(self) -> str:
        return self.label or str(self.id)


class Attempt(models.Model):
    """A guess at a password or code that has not proved right."""

    address = models.CharField(max_length=64)
    target = models.CharField(max_length=64, help_text="SHA-256 of what was being opened.")
    at = models.DateTimeField(default=timezone.now, db_index=True)
    is_open = models.BooleanField(default=False, help_text="It is still being judged.")

    def __str__(self) -> str:
        return f"{self.address} at {self.at}"
